// The button that folds the sidebar. frame.css decides whether the sidebar starts docked or folded.
(() => {
  "use strict";

  const html = document.documentElement;
  const button = document.getElementById("site-menu");
  const sidebar = document.getElementById("site-sidebar");
  const isShown = () => getComputedStyle(sidebar).display !== "none";
  const hasRoom = () => getComputedStyle(html).getPropertyValue("--has-room").trim() === "1";
  let hadRoom = hasRoom();

  function setToggled(toggled) {
    html.toggleAttribute("data-menu-toggled", toggled);
    button.setAttribute("aria-expanded", isShown());
    const current = sidebar.querySelector("[aria-current]");
    if (current && current.offsetTop > sidebar.clientHeight * 0.8) {
      sidebar.scrollTop = current.offsetTop - sidebar.clientHeight / 2;
    }
  }

  const coversPage = () => !hasRoom() && isShown();
  button.addEventListener("click", () => setToggled(!html.hasAttribute("data-menu-toggled")));
  addEventListener("click", (event) => {
    if (coversPage() && !event.target.closest("#site-sidebar, #site-menu, #site-theme")) setToggled(false);
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !coversPage()) return;
    setToggled(false);
    button.focus();
  });
  addEventListener("resize", () => {
    if (hadRoom !== hasRoom()) setToggled(false);
    hadRoom = hasRoom();
  });
  setToggled(false);
})();
