// A rule's bar and radial charts, after Figure 5 of Laibinis, Iliasov and Romanovsky.

/** @param {Total} total */
function ruleBars({ faults, missed, estimated }) {
  const BASE = 205, TALLEST = 175, WIDTH = 58;
  /** @type {[string, number, string][]} */
  const bars = [["mutants", faults, "all"], ["detected", faults - missed, "hit"], ["missed", missed, "miss"]];
  const label = bars.map(([name, count]) => `${number(count, estimated)} ${name}`).join(", ");
  return svg("svg", { class: "chart", viewBox: "0 0 280 250", role: "img", "aria-label": label },
    bars.map(([name, count, look], i) => {
      const x = 50 + 90 * i, height = (TALLEST * count) / faults;
      return [svg("rect", { class: look, x: x - WIDTH / 2, y: BASE - height, width: WIDTH, height }),
        svg("text", { class: "strong", x, y: BASE - height - 7 }, number(count, estimated)),
        svg("text", { x, y: BASE + 18 }, name)];
    }),
    svg("path", { class: "axis", d: `M8 ${BASE}H272` }));
}

/** @param {number} turn clockwise from the top, with 1 for a whole circle @param {number} radius */
function polar(turn, radius) {
  return [radius * Math.sin(2 * Math.PI * turn), -radius * Math.cos(2 * Math.PI * turn)];
}

/** @param {string} look @param {number} from @param {number} to @param {number} radius */
function wedge(look, from, to, radius) {
  const d = `M0 0L${polar(from, radius)}A${radius} ${radius} 0 0 1 ${polar(to, radius)}Z`;
  return svg("path", { class: look, d });
}

/**
 * A wedge is filled by its angle, so the filled part of its area is the share detected.
 * @param {Row[]} rows @param {string} rule
 */
function ruleRadial(rows, rule) {
  const RADIUS = 84, GAP = 0.008, SPAN = 1 / KINDS.length - 2 * GAP;
  const totals = KINDS.map((kind) => totalOf(rows.filter((row) => row.kind === kind), rule));
  const most = Math.max(...totals.map((total) => total.faults));
  const label = KINDS.map((kind, i) => `${kind} ${shareText(totals[i])}`).join(", ");
  return svg("svg", { class: "chart", viewBox: "-190 -125 380 250", role: "img", "aria-label": label },
    svg("circle", { class: "rule", r: RADIUS }),
    totals.map((total, i) => {
      const middle = i / KINDS.length, from = middle - SPAN / 2;
      const radius = (RADIUS * Math.log1p(total.faults)) / Math.log1p(most);
      const [x, y] = polar(middle, RADIUS + (i % 3 ? 12 : 21));
      const side = i % 3 === 0 ? "" : x > 0 ? "start" : "end";
      return [
        total.faults > 0 && wedge("all", from, from + SPAN, radius),
        total.faults > total.missed && wedge("hit", from, from + SPAN * shareOf(total), radius),
        svg("text", { class: `strong ${side}`, x, y: y - 3 }, `${KINDS[i]} ${shareText(total)}`),
        total.faults > 0 && svg("text", { class: side, x, y: y + 12 }, `of ${number(total.faults, total.estimated)}`),
      ];
    }));
}

/** @param {string} rule */
function ruleCharts(rule) {
  const rows = rowsReadBy(rule);
  return rows.length > 0 && h("div", "charts",
    h("figure", "", ruleBars(totalOf(rows, rule)),
      h("figcaption", "", "Single faults of the columns that it reads, judged by this rule alone.")),
    h("figure", "", ruleRadial(rows, rule),
      h("figcaption", "", "The filled part of a wedge is the share detected. Its length is the number of faults, " +
        "on a logarithmic scale.")));
}
