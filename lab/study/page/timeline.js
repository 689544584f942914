// Draws when each task has run, on the scenario's clock.

function drawTimeline(frame) {
  const end = Math.max(...run.frames.map((each) => each.now));
  if (!run.hasClock || end === 0) return [];
  const percent = (time) => `${(100 * time) / end}%`;
  const lanes = frame.runs.map(([task, times]) => {
    const lane = element("span", "lane");
    for (let index = 0; index < times.length; index += 2) {
      const [start, label] = times[index];
      const [stop, stopLabel] = times[index + 1] ?? [frame.now, "now"];
      const bar = element("span", "run", times.length <= 16 ? label : "");
      bar.title = `${task} ran from ${label} to ${stopLabel}`;
      Object.assign(bar.style, { left: percent(start), width: percent(stop - start) });
      lane.append(bar);
    }
    const now = element("span", "now");
    now.style.left = percent(frame.now);
    lane.append(now);
    return element("div", "row", element("span", "key", task), lane);
  });
  return [element("article", "", element("h2", "", "time ", element("small", "", frame.clock)), ...lanes)];
}
