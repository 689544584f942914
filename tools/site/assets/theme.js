// Sets data-theme on <html>: the reader's choice if there is one, or else the system's.
// The lab's pages and Doxygen's load this too.
(() => {
  "use strict";

  const KEY = "juc-theme";
  const html = document.documentElement;
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  const systemTheme = () => (prefersDark.matches ? "dark" : "light");
  let choice = null;

  function apply() {
    const theme = ["dark", "light"].includes(choice) ? choice : systemTheme();
    html.dataset.theme = theme;
    // doxygen-awesome reads these.
    html.classList.toggle("dark-mode", theme === "dark");
    html.classList.toggle("light-mode", theme === "light");
    document.getElementById("site-theme")?.setAttribute("aria-pressed", theme === "dark");
    // A browser may give each file its own storage, so an embedded page has to be told.
    for (const frame of document.querySelectorAll("iframe")) frame.contentWindow?.postMessage({ theme }, "*");
  }

  function recall() {
    try {
      choice = localStorage.getItem(KEY);
    } catch {
      // Storage is forbidden, so a choice lasts only as long as the page.
    }
    apply();
  }

  /** To switch back to the system's theme is to follow the system again. */
  function toggle() {
    const theme = html.dataset.theme === "dark" ? "light" : "dark";
    choice = theme === systemTheme() ? null : theme;
    apply();
    try {
      if (choice) localStorage.setItem(KEY, choice);
      else localStorage.removeItem(KEY);
    } catch {
      // As in recall.
    }
  }

  recall();
  prefersDark.addEventListener("change", apply);
  addEventListener("storage", recall);
  addEventListener("pageshow", recall);
  addEventListener("click", (event) => event.target.closest?.("#site-theme") && toggle());
  addEventListener("message", (event) => {
    if (parent === window || event.source !== parent || !event.data?.theme) return;
    choice = event.data.theme;
    apply();
  });
})();
