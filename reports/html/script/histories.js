// Signals over time: a lane of states, or a line for a number. A span includes both of its instants.

/** @typedef {(instant: number) => number} Scale where an instant starts, from 0 to 1 */

const SHADES = 4;
const SIGNALS_AN_AXIS = 16; // on paper, so that each page has one

/**
 * So that `state(t1)` and `state(t2)` shade a value alike.
 * @param {Signal} signal
 */
function familyOf({ name }) {
  return name.split("(")[0];
}

const familyStates = new Map([...groupBy(run.histories.flatMap((timeline) => timeline.signals), familyOf)]
  .map(([family, signals]) =>
    [family, [...new Set(signals.flatMap(({ spans }) => spans.map((span) => span[2])))].sort()]));

/** @param {Signal} signal @param {Scale} at */
function stateLane(signal, at) {
  const states = familyStates.get(familyOf(signal)) ?? [];
  return signal.spans.map(([from, to, value]) => sized(
    h("span", { class: `state shade${states.indexOf(value) % SHADES}`, title: `${value}: ${from} to ${to}` }, value),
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
  const readouts = new Map(signals.map((signal) => [signal, h("span", "readout name")]));
  const instant = h("b", "readout name");
  const slider = h("input", { type: "range", min: from, max: to, value: from, "aria-label": "Instant" });
  const axis = h("div", "ticks",
    ticks(from, to, 8).map((tick) => sized(h("span", "", number(tick)), { left: at(tick) })));
  const track = (/** @type {Signal} */ signal) => h("div", "track", h("span", "name", signal.name),
    h("div", { class: signal.numeric ? "lane numeric" : "lane", role: "img",
      "aria-label": `${signal.name}, in ${counted(signal.spans.length, "span")}` },
    (signal.numeric ? numberLane : stateLane)(signal, at)), readouts.get(signal));
  const lanes = h("div", "",
    h("div", "track clock", h("span", "note", "Instant"), h("div", "", !paper && slider, axis), instant),
    [...groupBy(signals, (signal) => signal.input)]
      .map(([input, some]) => [h("h3", "", input ? "Inputs" : "Other signals"), ...some.map(track)]));
  const read = () => {
    const now = slider.valueAsNumber;
    instant.textContent = number(now);
    for (const [{ spans }, readout] of readouts)
      readout.textContent = spans.find((span) => span[0] <= now && now <= span[1])?.[2] ?? "no value";
  };
  slider.addEventListener("input", () => {
    read();
    sized(lanes, { "--now": at(slider.valueAsNumber + 0.5) });
  });
  if (!paper) read();
  return card(dataset ?? "", lanes);
}

/** @param {URLSearchParams} query */
function chosenTimeline(query) {
  const timeline = run.histories[Number(query.get("history"))] ?? run.histories[0];
  const named = timeline.signals.filter((signal) => matches(signal.name, query.get("q")));
  const signals = named.filter(({ spans }) => query.get("all") || query.get("q") ||
    spans.length !== 1 || spans[0][0] > timeline.from || spans[0][1] < timeline.to);
  const left = named.length - signals.length;
  return [left > 0 && h("p", "note tally", `Not shown: ${counted(left, "signal")} with one value throughout.`),
    timelineCard({ ...timeline, signals }, false)];
}

/** @param {URLSearchParams} query @param {boolean} paper */
function historiesView(query, paper) {
  const title = heading("Histories", "The unmutated signals over time, on which the temporal rules are rated.");
  if (paper)
    return [title, run.histories.map((timeline) => batches(timeline.signals, SIGNALS_AN_AXIS)
      .map((signals) => timelineCard({ ...timeline, signals }, true)))];
  return [title, filtered("histories", query, [
    { name: "q", label: "Signal" },
    run.histories.length > 1 && { name: "history", label: "Data set",
      choices: run.histories.map(({ dataset }, i) => [i ? String(i) : "", dataset ?? String(i + 1)]) },
    { name: "all", label: "Show", choices: [["", "Those that change"], ["1", "All signals"]] },
  ], () => chosenTimeline(query))];
}
