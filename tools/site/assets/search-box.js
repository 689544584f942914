// The search box: its keys and its list. Nothing is loaded until the box is first used.
(() => {
  "use strict";

  const MAX_HITS = 40;
  const root = document.documentElement.dataset.root;
  const [box, input, results, list, status] =
    ["search", "query", "results", "hits", "status"].map((name) => document.getElementById(`site-${name}`));
  let loading = null;
  let isReady = false;
  let selected = 0;

  /** A page that was opened from a file may add scripts, but may not fetch. */
  const loadScript = (name) => new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement("script"), { src: root + name, onload, onerror }));
  });

  function load() {
    loading ??= Promise.all(["lunr.min.js", "search-index.js", "search.js"].map(loadScript))
      .then(() => window.makeSearch(window.searchEntries), () => null);
    return loading;
  }

  function element(tag, ...children) {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  }

  /** The text around the query, or else around its longest word. */
  function excerpt(text, query) {
    const words = query.toLowerCase().split(/\W+/).filter(Boolean).sort((a, b) => b.length - a.length);
    const lower = text.toLowerCase();
    const word = [query.toLowerCase(), ...words].find((each) => lower.includes(each)) ?? "";
    const at = lower.indexOf(word);
    const start = at > 30 ? text.lastIndexOf(" ", at - 25) + 1 : 0;
    const end = at + word.length;
    return element("p", start ? "… " : "", text.slice(start, at), element("mark", text.slice(at, end)),
      text.slice(end, end + 140));
  }

  function draw(entry, place, query) {
    const hit = element("a", element("small", entry.kind), element("b", entry.title), " ", element("span", entry.context));
    if (entry.text) hit.append(excerpt(entry.text, query));
    Object.assign(hit, { href: root + entry.address, id: `site-hit-${place}`, tabIndex: -1 });
    hit.setAttribute("role", "option");
    return hit;
  }

  function select(place) {
    const hits = [...list.children];
    if (!hits.length) return input.removeAttribute("aria-activedescendant");
    selected = (place + hits.length) % hits.length;
    hits.forEach((hit, each) => hit.setAttribute("aria-selected", each === selected));
    input.setAttribute("aria-activedescendant", hits[selected].id);
    hits[selected].scrollIntoView({ block: "nearest" });
  }

  function setOpen(open) {
    results.hidden = !open;
    input.setAttribute("aria-expanded", open);
  }

  async function update() {
    if (!isReady) {
      status.textContent = "Loading the index…";
      setOpen(input.value !== "");
    }
    const search = await load();
    isReady = true;
    const query = input.value.trim();
    const found = search?.(query) ?? [];
    list.replaceChildren(...found.slice(0, MAX_HITS).map((entry, place) => draw(entry, place, query)));
    if (!search) status.textContent = "The search index is missing. Run tools/docs again.";
    else if (!found.length) status.textContent = `Nothing matches “${query}”.`;
    else status.textContent = `${found.length > MAX_HITS ? `The best ${MAX_HITS} of ` : ""}${found.length} found`;
    setOpen(query !== "" && document.activeElement === input);
    select(0);
  }

  input.addEventListener("focus", update);
  input.addEventListener("input", update);
  input.addEventListener("keydown", async (event) => {
    if (event.isComposing) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      select(selected + (event.key === "ArrowDown" ? 1 : -1));
    } else if (event.key === "Enter") {
      await load(); // A quick typist gets here before the index does.
      list.children[selected]?.click();
    } else if (event.key === "Escape") {
      input.blur();
    }
  });
  input.addEventListener("blur", () => setOpen(false));
  // Without this, the press would blur the box and hide the link before its click arrived.
  results.addEventListener("mousedown", (event) => event.preventDefault());
  list.addEventListener("click", () => input.blur());
  addEventListener("keydown", (event) => {
    const isTyping = event.target.matches?.("textarea, select, input:not([type=checkbox], [type=radio])");
    const hasModifier = event.ctrlKey || event.metaKey;
    if (hasModifier ? event.key !== "k" : event.key !== "/" || isTyping) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
  box.addEventListener("pointerdown", load);
})();
