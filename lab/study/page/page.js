// Steps through a run, or plays a puzzle. Either is a path through the recorded frames.

const puzzle = run.puzzle;
let path = puzzle ? [0] : run.frames.map((_, index) => index);
let current = 0;

/** A path has the numbers of frames, or in a puzzle those of positions. */
const frameOf = (number) => run.frames[puzzle ? puzzle.positions[number].frame : number];

function drawStory(frame) {
  const lines = [];
  const note = current === 0 ? run.introduction : frame.note;
  if (current > 0) lines.push(element("h2", "", badge(frame.thread), " ", element("code", "", frame.call)));
  if (note) lines.push(element("p", "note", note));
  if (current === 0 && puzzle?.setup.length) lines.push(element("p", "faint", `So far: ${puzzle.setup.join("; ")}`));
  lines.push(...frame.outcomes.map((text) => element("p", "outcome", text)));
  lines.push(...frame.messages.map((text) => element("p", "note", text)));
  lines.push(...frame.deadlocks.map((text) => element("p", "alarm", `Deadlock: ${text}.`)));
  lines.push(...frame.differences.map((text) => element("p", frame.deviation ? "note" : "alarm", `On the JVM, ${text}`)));
  if (frame.deviation) lines.push(element("p", "note", `A deliberate deviation: ${frame.deviation}.`));
  if (frame.compared && !frame.differences.length) lines.push(element("p", "faint", "The JVM shows the same."));
  if (current === path.length - 1 && run.epilogue) lines.push(element("p", "note", run.epilogue));
  return lines;
}

function drawThreads(frame, previous) {
  const chip = (label, text, className, changed) =>
    element("span", `chip ${className}${changed ? " changed" : ""}`, label, " ", text);
  const find = (where, name) => where.threads.find((thread) => thread.name === name);
  const wasTasks = new Map(previous.tasks);
  const present = threadNames.filter((name) => find(frame, name) || !name.startsWith("worker-"));
  return [
    ...present.map((name) => {
      const thread = find(frame, name);
      const changed = (thread?.status ?? "") !== (find(previous, name)?.status ?? "");
      if (!thread?.status) return chip(badge(name), thread?.state === "TERMINATED" ? "has ended" : "is free", "", changed);
      const where = thread.state !== "PAUSED" && frame.doing[name] ? ` in ${frame.doing[name]}` : "";
      const made = chip(badge(name), thread.status + where, thread.state === "PAUSED" ? "paused" : "parked", changed);
      made.onclick = () => showCode(frame, name);
      return made;
    }),
    ...frame.tasks.filter(([, status]) => status !== "new").map(([name, status]) =>
      chip(element("b", "", name), status, "task", status !== wasTasks.get(name))),
  ];
}

function drawMoves(position) {
  const button = (className, action, ...children) => Object.assign(element("button", className, ...children), { onclick: action });
  const again = button("again", () => play([0]), "Start again");
  if (position.won) return [element("p", "won", element("b", "", "You have broken it. "), puzzle.lesson), again];
  if (!position.moves.length) return [element("p", "lost", "Nobody can move, and nothing has gone wrong. Go back, and try another order."), again];
  return [
    element("p", "", element("b", "", "Your goal: "), puzzle.goal, " Who moves next?"),
    ...position.moves.map((move) =>
      button("move", () => play([...path.slice(0, current + 1), move]), badge(frameOf(move).thread), " ", frameOf(move).call)),
  ];
}

function show(index) {
  current = Math.max(0, Math.min(path.length - 1, index));
  const frame = frameOf(path[current]);
  const previous = frameOf(path[Math.max(current - 1, 0)]);
  const earlier = new Map(previous.objects);
  const fill = (id, children) => document.getElementById(id).replaceChildren(...children);
  fill("moves", puzzle ? drawMoves(puzzle.positions[path[current]]) : []);
  fill("story", drawStory(frame));
  fill("threads", drawThreads(frame, previous));
  fill("timeline", drawTimeline(frame));
  fill("objects", frame.objects.filter(([, fields]) => fields.length)
    .map(([name, fields]) => drawObject(name, fields, earlier.get(name))));
  fill("calls", frame.movers.map((name) => element("p", "", `${name} ran ${frame.threads.find((each) => each.name === name).calls}`)));
  fill("position", [`${current} / ${path.length - 1}`]);
  showCode(frame, frame.thread, current === 0 ? puzzle?.method : undefined);
  document.getElementById("back").disabled = current === 0;
  document.getElementById("forward").disabled = current === path.length - 1;
  const steps = document.getElementById("steps");
  [...steps.children].forEach((item, each) => item.classList.toggle("current", each === current));
  steps.scrollTop = steps.children[current].offsetTop - steps.clientHeight / 2;
}

function play(frames, index = frames.length - 1) {
  path = frames;
  document.getElementById("steps").replaceChildren(...path.map((number, each) => {
    const frame = frameOf(number);
    const item = each ? element("li", "", badge(frame.thread), " ", frame.call) : element("li", "", "start");
    item.onclick = () => show(each);
    return item;
  }));
  show(index);
}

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
play(path, Number.parseInt(location.hash.slice(1), 10) || 0);
