// Draws one method: its Java level with its C++, the lines that have just run, and who stands where.

// Where a line has its lists of pairs: see listings.py.
const ALL_PAIRS = 3;
const CERTAIN_PAIRS = 4;

/** A set of lines' keys. `after` has the plain statements about which the compiler reports nothing. */
function linesRun(method, frame) {
  const ran = new Set(frame.threads.flatMap((thread) => thread.lines));
  const stands = new Set(frame.threads.flatMap((thread) => thread.stack.map(([, line]) => line)));
  for (const [before, line] of method.after) {
    if (ran.has(before) && !stands.has(before)) ran.add(line);
  }
  return ran;
}

function drawListing(number, frame) {
  const method = run.methods[number];
  const ran = linesRun(method, frame);
  const cpp = method.rows.flatMap(([, lines]) => lines);
  const java = method.rows.flatMap(([lines]) => lines);
  const changes = run.puzzle?.changes ?? [];
  const standers = (key) => frame.threads.filter((thread) => thread.stack.some(([, line]) => line === key));

  /** The C++ lines whose marks a Java line shares: its partners, or the method's head or end. */
  function partnersOf(line, groups) {
    if (line === java[0]) return cpp.slice(0, 1);
    if (line === java.at(-1)) return cpp.slice(-1);
    return cpp.filter((other) => other[groups].some((group) => line[ALL_PAIRS].includes(group)));
  }

  function drawLine(line, isJava) {
    const [, lineNumber, html] = line;
    const keys = (groups) => (isJava ? partnersOf(line, groups) : [line]).map(([key]) => key);
    const here = [...new Set(keys(ALL_PAIRS).flatMap(standers))];
    const code = element("code", "");
    code.innerHTML = html; // Pygments has escaped it.
    code.style.setProperty("--indent", code.textContent.search(/\S|$/));
    const made = element("div", "line", element("i", "", String(lineNumber)), code, ...here.map((thread) => badge(thread.name)));
    const isGone = !isJava && changes.some(([sign, key]) => sign === "-" && key === line[0]);
    made.classList.toggle("ran", !isGone && keys(CERTAIN_PAIRS).some((key) => ran.has(key)));
    made.classList.toggle("lit", here.length > 0);
    made.classList.toggle("gone", isGone);
    const added = isJava ? [] : changes.filter(([sign, key]) => sign === "+" && key === line[0]);
    return [...added.map(([, , text]) => element("div", "line added", element("i", "", "+"), element("code", "", text))), made];
  }

  const side = (lines, isJava) => element("div", isJava ? "java" : "cpp", ...lines.flatMap((line) => drawLine(line, isJava)));
  const rows = method.rows.flatMap(([left, right]) => [...(method.java ? [side(left, true)] : []), side(right, false)]);
  const heads = [...(method.java ? [`Java, from ${method.java} (OpenJDK, GPLv2 with the Classpath Exception)`] : []), method.file].map((text) => element("p", "faint", text));
  return element("div", method.java ? "listing both" : "listing", ...heads, ...rows);
}

/** The method that a reader wants first: where the thread has stopped, or else the one that it called. */
function firstMethod(thread) {
  return thread.stack.length ? thread.stack[thread.focus][0] : thread.methods[0];
}

function showCode(frame, threadName, chosen) {
  const panel = document.getElementById("code");
  const showable = frame.threads.filter((each) => firstMethod(each) !== undefined);
  const named = (name) => showable.find((each) => each.name === name);
  const thread = named(threadName) ?? frame.movers.map(named).find(Boolean) ?? showable[0];
  const number = chosen ?? (thread && firstMethod(thread));
  if (number === undefined || number === null) {
    panel.replaceChildren(element("p", "faint", "Each step shows here the code that it runs."));
    return;
  }
  const tab = (label, isCurrent, name, method) => {
    const button = element("button", isCurrent ? "tab chosen" : "tab", label);
    button.onclick = () => showCode(frame, name, method);
    return button;
  };
  const methodTab = (each) => tab(run.methods[each].label, each === number, thread?.name, each);
  const bar = (title, tabs) => (tabs.length ? [element("p", "tabs", element("span", "faint", title), ...tabs)] : []);
  const stack = thread?.stack.map(([each]) => each) ?? [];
  const listing = drawListing(number, frame);
  panel.replaceChildren(
    ...bar("thread", showable.map((each) => tab(badge(each.name), each === thread, each.name))),
    ...bar("stands in", stack.map(methodTab)),
    ...bar("has run", (thread?.methods ?? []).filter((each) => !stack.includes(each)).map(methodTab)),
    ...bar("broken", Number.isInteger(run.puzzle?.method) ? [methodTab(run.puzzle.method)] : []),
    element("h2", "", run.methods[number].name.replace("#", ".").replaceAll(",", ", ")), listing);
  const lit = [...listing.querySelectorAll(".cpp .lit")];
  const focus = lit.find((line) => line.lastChild.textContent === thread?.name) ?? lit[0] ?? listing.querySelector(".gone, .added");
  if (focus) listing.scrollTop = focus.offsetTop - listing.clientHeight / 2;
}
