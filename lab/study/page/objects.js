// Draws the scenario's objects.

const run = JSON.parse(document.getElementById("data").textContent);
const types = new Map(run.types);
const threadNames = [...new Set(run.frames.flatMap((frame) => frame.threads.map((thread) => thread.name)))];
const CELLS = ["elements", "list", "workQueue", "workers", "delays", "cells"];

/** Children that are strings become text, never markup. */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** A thread has the same colour wherever it appears. */
function badge(name) {
  const index = threadNames.indexOf(name);
  const made = element("span", index < 0 ? "name" : "name thread", name);
  made.style.setProperty("--hue", (210 + index * 137) % 360);
  return made;
}

function drawList(key, items, before) {
  // A ForkJoinPool's queues are named by their index, and drawn from the base to the top.
  const cells = CELLS.includes(key) || key.startsWith("queues[") || key.endsWith("iterator");
  const list = element("span", cells ? "cells" : key === "queue" ? "chain both-ways" : "chain");
  const shown = key === "queue" && items.length && !items[0].startsWith("head:") ? ["head", ...items] : items;
  for (const item of shown) {
    const [name, ...details] = item.split(":");
    const label = name === "-" ? (cells ? "idle" : "no thread") : cells ? name : badge(name);
    const node = element("span", "node", label, ...details.filter(Boolean).map((text) => element("small", "", text)));
    node.classList.toggle("faint", name === "-" || name === "head");
    node.classList.toggle("fresh", item !== "head" && !before.includes(item));
    list.append(node);
  }
  return items.length ? list : element("span", "faint", "empty");
}

/** A map's table: a column for each bin, with its index on top and its entries hanging below. */
function drawTable(bins, before) {
  if (!bins.length) return element("span", "faint", "null");
  return element("span", "bins", ...bins.map((text, index) => {
    const [description, ...entries] = text.split(":");
    const [kind, locked] = description.split(", ");
    const sign = { empty: "", list: "\u2022", forwarding: "fwd", tree: "tree", reserved: "rsv" }[kind];
    const bin = element("span", `bin ${kind}`, element("small", "", String(index)),
      element("span", "slot", sign), ...entries.map((entry) => element("span", "node", entry)));
    bin.title = `bin ${index}: ${description}`;
    if (locked) bin.append(element("small", "locked", "locked"));
    bin.classList.toggle("fresh", text !== (before[index] ?? "empty"));
    return bin;
  }));
}

function drawValue(key, value, before) {
  if (key === "table" || key === "nextTable") return drawTable(value, before ?? []);
  if (Array.isArray(value)) return drawList(key, value, key === "delays" ? value : before ?? []);
  if (key === "ctl") {
    const bits = (Number(value) >>> 0).toString(2).padStart(32, "0");
    return element("code", "bits", element("b", "", bits.slice(0, 3)), bits.slice(3));
  }
  return ["owner", "leader", "runner"].includes(key) ? badge(value) : value;
}

function drawObject(name, fields, earlier) {
  const before = new Map(earlier);
  const rows = fields.map(([key, value]) => {
    const changed = JSON.stringify(value) !== JSON.stringify(before.get(key));
    return element("div", changed ? "row changed" : "row", element("span", "key", key),
      element("span", "value", drawValue(key, value, before.get(key))));
  });
  return element("article", "", element("h2", "", name, " ", element("small", "", types.get(name))), ...rows);
}
