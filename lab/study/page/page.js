"use strict";

const run = JSON.parse(document.getElementById("data").textContent);
const types = new Map(run.types);
const threadNames = [...new Set(run.frames.flatMap((frame) => frame.threads.map(([name]) => name)))];
const CELLS = ["elements", "workQueue", "workers"];
let current = 0;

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
  const cells = CELLS.includes(key);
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

function drawValue(key, value, before) {
  if (Array.isArray(value)) return drawList(key, value, before ?? []);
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

function drawStory(frame) {
  const lines = [];
  const note = current === 0 ? run.introduction : frame.note;
  if (current > 0) lines.push(element("h2", "", badge(frame.thread), " ", element("code", "", frame.call)));
  if (note) lines.push(element("p", "note", note));
  lines.push(...frame.outcomes.map((text) => element("p", "outcome", text)));
  lines.push(...frame.deadlocks.map((text) => element("p", "alarm", `Deadlock: ${text}.`)));
  lines.push(...frame.differences.map((text) => element("p", frame.deviation ? "note" : "alarm", `On the JVM, ${text}`)));
  if (frame.deviation) lines.push(element("p", "note", `A deliberate deviation: ${frame.deviation}.`));
  if (frame.compared && !frame.differences.length) lines.push(element("p", "faint", "The JVM shows the same."));
  if (current === run.frames.length - 1 && run.epilogue) lines.push(element("p", "note", run.epilogue));
  return lines;
}

function drawThreads(frame, previous) {
  const chip = (label, text, className, changed) =>
    element("span", `chip ${className}${changed ? " changed" : ""}`, label, " ", text);
  const states = new Map(frame.threads);
  const wasStates = new Map(previous.threads);
  const wasTasks = new Map(previous.tasks);
  return [
    ...threadNames.map((name) => {
      const state = states.get(name) ?? "idle";
      const changed = state !== (wasStates.get(name) ?? "idle");
      return state === "idle" ? chip(badge(name), "free", "", changed)
        : chip(badge(name), `${state} in ${frame.doing[name]}`, "parked", changed);
    }),
    ...frame.tasks.filter(([, status]) => status !== "new").map(([name, status]) =>
      chip(element("b", "", name), status, "task", status !== wasTasks.get(name))),
  ];
}

function show(index) {
  current = Math.max(0, Math.min(run.frames.length - 1, index));
  const frame = run.frames[current];
  const previous = run.frames[Math.max(current - 1, 0)];
  const earlier = new Map(previous.objects);
  const fill = (id, children) => document.getElementById(id).replaceChildren(...children);
  fill("story", drawStory(frame));
  fill("threads", drawThreads(frame, previous));
  fill("objects", frame.objects.filter(([, fields]) => fields.length)
    .map(([name, fields]) => drawObject(name, fields, earlier.get(name))));
  fill("position", [`${current} / ${run.frames.length - 1}`]);
  document.getElementById("back").disabled = current === 0;
  document.getElementById("forward").disabled = current === run.frames.length - 1;
  const steps = document.getElementById("steps");
  [...steps.children].forEach((item, each) => item.classList.toggle("current", each === current));
  steps.scrollTop = steps.children[current].offsetTop - steps.clientHeight / 2;
}

run.frames.forEach((frame, index) => {
  const item = index ? element("li", "", badge(frame.thread), " ", frame.call) : element("li", "", "start");
  item.onclick = () => show(index);
  document.getElementById("steps").append(item);
});
document.getElementById("back").onclick = () => show(current - 1);
document.getElementById("forward").onclick = () => show(current + 1);
document.onkeydown = (event) => {
  const next = current + 1;
  const back = current - 1;
  const target = { ArrowRight: next, PageDown: next, " ": next, ArrowLeft: back, PageUp: back, Home: 0, End: Infinity }[event.key];
  const pressesButton = event.key === " " && event.target.tagName === "BUTTON";
  if (target === undefined || pressesButton || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(target);
};
show(Number.parseInt(location.hash.slice(1), 10) || 0);
