// Signals over time: a lane of states, or a line for a number. A span includes both of its instants.

/** @typedef {(instant: number) => number} Scale where an instant starts, from 0 to 1 */

/** @param {Signal} signal @param {Scale} at */
function stateLane({ spans }, at) {
  const states = [...new Set(spans.map((span) => span[2]))].sort();
  return spans.map(([from, to, value]) => sized(
    h("span", { class: `state shade${states.indexOf(value) % 4}`, title: `${value}: ${from} to ${to}` }, value),
    { left: at(from), width: at(to + 1) - at(from) }));
}

/** @param {Signal} signal @param {Scale} at */
function numberLane({ spans }, at) {
  const known = spans.filter(([, , value]) => value.trim() && Number.isFinite(Number(value)));
  if (!known.length) return [];
  const sorted = known.map((span) => span[2]).sort((a, b) => Number(a) - Number(b));
  const least = sorted[0], most = sorted[sorted.length - 1], range = Number(most) - Number(least);
  const d = known.map(([from, to, value], i) => {
    const y = range ? 92 - (84 * (Number(value) - Number(least))) / range : 50;
    return `${i && known[i - 1][1] + 1 >= from ? "L" : "M"}${1000 * at(from)} ${y}H${1000 * at(to + 1)}`;
  }).join("");
  return [svg("svg", { viewBox: "0 0 1000 100", preserveAspectRatio: "none" }, svg("path", { d })),
    h("span", "bound most", most), range > 0 && h("span", "bound least", least)];
}

/** @param {Timeline} timeline @param {boolean} paper */
function timelineCard({ dataset, from, to, signals }, paper) {
  /** @type {Scale} */
  const at = (instant) => (instant - from) / (to + 1 - from);
  const readouts = signals.map(() => h("span", "readout name"));
  const instant = h("b", "readout name");
  const slider = h("input", { type: "range", min: from, max: to, value: from, "aria-label": "Instant" });
  const lanes = h("div", "lanes", signals.map((signal, i) => [
    h("span", "signal", h("span", "name", signal.name), signal.input && [" ", badge("plain", "input")]),
    h("div", { class: signal.numeric ? "lane numeric" : "lane", role: "img",
      "aria-label": `${signal.name}, in ${counted(signal.spans.length, "span")}` },
    (signal.numeric ? numberLane : stateLane)(signal, at)),
    readouts[i]]),
  h("span"), h("div", "ticks", ticks(from, to, 8).map((tick) => sized(h("span", "", number(tick)), { left: at(tick) }))),
  h("span"), !paper && [h("span", "note", "Values at the instant"), slider, instant]);
  const point = () => {
    const now = slider.valueAsNumber;
    instant.textContent = number(now);
    sized(lanes, { "--now": at(now + 0.5) });
    signals.forEach(({ spans }, i) => {
      readouts[i].textContent = spans.find((span) => span[0] <= now && now <= span[1])?.[2] ?? "no value";
    });
  };
  slider.addEventListener("input", point);
  if (!paper) point();
  return card(dataset ?? "", h("div", "scroller", lanes));
}

/** @param {URLSearchParams} query @param {boolean} paper */
function historiesView(query, paper) {
  const draw = () => run.histories.map((timeline) => timelineCard(
    { ...timeline, signals: timeline.signals.filter((signal) => matches(signal.name, query.get("q"))) }, paper));
  return [heading("Histories", "The unmutated signals over time, on which the temporal rules are rated."),
    paper ? draw() : filtered("histories", query, [{ name: "q", label: "Signal" }], draw)];
}
