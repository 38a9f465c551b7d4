// Coverage against the number of rules, measured and forecast.

const SUREST_FORECAST = 0.999;

/**
 * Round numbers from one to the other.
 * @param {number} from @param {number} to @param {number} most
 */
function ticks(from, to, most) {
  const rough = Math.max((to - from) / most, 1), power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(from / step), count = Math.floor(to / step) - first + 1;
  return Array.from({ length: count }, (_, i) => (first + i) * step);
}

/** @param {Pool} pool */
function outlookText({ outlook, needed, forecast, ceiling, rules, fewest, detecting }) {
  const reach = forecast?.[forecast.length - 1].rules ?? 0;
  if (outlook === "estimated" && needed?.rules)
    return `about ${counted(needed.rules, "rule")} in all, or ${number(needed.rules - rules)} more ` +
      `(band: ${number(needed.low ?? 0)} to ${needed.high ? number(needed.high) : `over ${number(reach)}`})`;
  if (outlook === "too_far")
    return `too far to estimate; the forecast is still short at ${number(reach)} rules` +
      (needed?.low ? ` (band: ${number(needed.low)} or more)` : "");
  if (outlook === "out_of_reach")
    return ceiling === undefined ? "out of reach for rules like these, which only repeat one another"
      : `likely out of reach for rules like these, which level off near ${Math.floor(100 * ceiling)}%`;
  if (outlook === "too_few")
    return `too few rules to forecast from; it takes ${fewest} that detect something, not ${detecting}`;
  return outlook === "reached" ? "reached" : outlook === "unread" ? "there is no rule" : "there is no single fault";
}

/** @param {Point[]} curve @param {Point[]} forecast @param {number} target */
function effortChart(curve, forecast, target) {
  const LEFT = 52, RIGHT = 885, TOP = 22, BOTTOM = 330;
  const now = curve[curve.length - 1], last = Math.max((forecast[forecast.length - 1] ?? now).rules, 1);
  const x = (/** @type {number} */ rules) => LEFT + ((RIGHT - LEFT) * rules) / last;
  const y = (/** @type {number} */ ratio) => BOTTOM - (BOTTOM - TOP) * ratio;
  const trace = (/** @type {Point[]} */ points, /** @type {"ratio" | "low" | "high"} */ line) =>
    points.map((point) => `${x(point.rules)},${y(point[line])}`).join(" ");
  const series = (/** @type {Point[]} */ points, /** @type {string} */ look) => [
    svg("polygon", { class: `band ${look}`,
      points: `${trace(points, "high")} ${trace([...points].reverse(), "low")}` }),
    svg("polyline", { class: `line ${look}`, points: trace(points, "ratio") })];
  const label = "Coverage against the number of rules; the table below has its figures";
  return svg("svg", { class: "chart broad", viewBox: "0 0 900 378", role: "img", "aria-label": label },
    [0, 0.25, 0.5, 0.75, 1].map((ratio) => [
      svg("path", { class: ratio ? "rule" : "axis", d: `M${LEFT} ${y(ratio)}H${RIGHT}` }),
      svg("text", { class: "end", x: LEFT - 8, y: y(ratio) + 4 }, givenPercent(ratio))]),
    ticks(0, last, 10).map((rules) => svg("text", { x: x(rules), y: BOTTOM + 18 }, number(rules))),
    svg("text", { x: (LEFT + RIGHT) / 2, y: BOTTOM + 40 }, "rules"),
    series(curve, "measured"), series(forecast, "forecast"),
    svg("path", { class: "target", d: `M${LEFT} ${y(target)}H${RIGHT}` }),
    svg("text", { class: "strong start", x: LEFT + 6, y: y(target) + 16 }, `target ${givenPercent(target)}`),
    svg("circle", { class: "hit", cx: x(now.rules), cy: y(now.ratio), r: 5 }),
    svg("text", { class: `strong ${forecast.length ? "start" : "end"}`, x: x(now.rules) + (forecast.length ? 8 : -4),
      y: y(now.ratio) + (now.ratio < 0.1 ? -12 : 22) }, `now ${percent(now.ratio)}`));
}

/** @param {Point[]} points @param {boolean} forecast */
function effortRows(points, forecast) {
  const last = Math.max(points.length - 1, 0), steps = Math.min(last, 6);
  const share = (/** @type {number} */ ratio) => percent(Math.min(ratio, forecast ? SUREST_FORECAST : 1));
  return Array.from({ length: steps }, (_, i) => {
    const point = points[Math.floor((last * (i + 1)) / steps)], now = !forecast && i + 1 === steps;
    return [number(point.rules), share(point.ratio), !now && `${share(point.low)} to ${share(point.high)}`,
      now ? h("b", "", "now") : forecast ? "forecast" : "measured"];
  });
}

function effortView() {
  if (!run.effort) return [];
  const { target, overall } = run.effort, { curve, forecast = [] } = overall;
  return [
    heading("Effort", h("b", "", `To detect ${givenPercent(target)} of single faults: `), `${outlookText(overall)}.`,
      overall.drawn && " Some rows are samples, so all of these figures are estimates."),
    curve && card("", h("div", "scroller", effortChart(curve, forecast, target)),
      note("The solid line is the mean coverage of so many of the present rules, and its band holds 95% of ",
        "random choices. ",
        forecast.length > 0 && "The dashed line is a forecast for new rules like these, with its 95% band. " +
          "It is for planning, and is no evidence of coverage.")),
    curve && card("", table(["#Rules", "#Coverage", "#95% band", "Basis"],
      [...effortRows(curve, false), ...effortRows(forecast, true)])),
  ];
}
