// Draws a chapter's diagrams, and draws them again when the theme changes.
(() => {
  "use strict";
  if (!window.mermaid) return;

  // Below this share of its natural width a diagram's text is too small, so it scrolls instead.
  const LEAST_SCALE = 0.62;
  const html = document.documentElement;
  const sources = new Map([...document.querySelectorAll(".diagram")].map((each) => [each, each.textContent]));
  let drawnTheme;
  let serial = 0;

  async function draw() {
    if (drawnTheme === html.dataset.theme) return;
    drawnTheme = html.dataset.theme;
    mermaid.initialize({
      startOnLoad: false,
      suppressErrorRendering: true,
      theme: drawnTheme === "dark" ? "dark" : "neutral",
      fontFamily: "system-ui, sans-serif",
      flowchart: { nodeSpacing: 30, rankSpacing: 36, padding: 8 },
      class: { hideEmptyMembersBox: true },
    });
    for (const [diagram, source] of sources) {
      try {
        diagram.innerHTML = (await mermaid.render(`diagram-${serial++}`, source)).svg;
        const svg = diagram.firstElementChild;
        svg.style.minWidth = `${svg.viewBox.baseVal.width * LEAST_SCALE}px`;
        diagram.dataset.drawn = drawnTheme;
      } catch (failure) {
        diagram.dataset.failure = failure.message;
      }
    }
  }

  let drawing = draw();
  new MutationObserver(() => { drawing = drawing.then(draw); }).observe(html, { attributeFilter: ["data-theme"] });
})();
