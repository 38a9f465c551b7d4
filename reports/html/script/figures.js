// Totals of rows, and how a rating is shown.

/** @typedef {{faults: number, missed: number, estimated: boolean}} Total */

/**
 * As reports/document.h does, this counts a row that is a sample at its estimated size.
 * @param {Row[]} rows @param {string} [rule] to count the detections of this one alone
 * @returns {Total}
 */
function totalOf(rows, rule) {
  const total = { faults: 0, missed: 0, estimated: false };
  for (const row of rows) {
    const missed = row.mutants - (rule === undefined ? row.detected : own(row.by_rule, rule) ?? 0);
    total.faults += row.estimated ?? row.mutants;
    total.missed += row.estimated === undefined ? missed : Math.floor((missed / row.mutants) * row.estimated);
    total.estimated ||= row.estimated !== undefined;
  }
  return total;
}

/** @param {Total} total */
function shareOf({ faults, missed }) {
  return faults ? (faults - missed) / faults : 0;
}

/** @param {Total} total */
function shareText(total) {
  return total.faults ? (total.estimated ? "≈" : "") + percent(shareOf(total)) : "n/a";
}

/**
 * From 0 for `-` to 4 for `MM`.
 * @param {string} rating
 */
function levelOf(rating) {
  return rating === "-" ? 0 : rating.length + (rating === rating.toUpperCase() ? 2 : 0);
}

/** @param {Rated | undefined} rated @param {boolean} [estimated] though it has no interval */
function ratingChip(rated, estimated) {
  if (!rated || rated.ratio === null) return h("span", { class: "chip none", title: "No such mutants" }, "n/a");
  const share = rated.interval ? intervalText(rated.interval) : percent(rated.ratio);
  return h("span", `chip level${levelOf(rated.rating)}`, h("b", "", rated.rating), " ",
    h("span", "", (estimated || rated.estimated !== undefined ? "≈" : "") + share));
}

/**
 * What one rule makes of one row.
 * @param {Rule} rule @param {Row | undefined} row
 */
function ruleChip(rule, row) {
  const rating = row && rule.ratings?.find((each) => each.column === row.column && each.kind === row.kind);
  return row && !rating
    ? h("span", "chip", shareText(totalOf([row], rule.name)))
    : ratingChip(rating, row?.estimated !== undefined);
}

/** @template {{kind: string}} T @param {T[] | undefined} rows @param {string} kind */
function ofKind(rows, kind) {
  return rows?.find((row) => row.kind === kind);
}

function ratingKey() {
  const { thresholds } = run;
  const range = (/** @type {number} */ level) => !thresholds ? ""
    : level ? `from ${givenPercent(thresholds[level - 1])}` : `below ${givenPercent(thresholds[0])}`;
  return h("p", "key",
    ["-", "m", "mm", "M", "MM"].map((rating, level) =>
      h("span", `chip level${level}`, h("b", "", rating), " ", h("span", "", range(level)))).reverse(),
    h("span", "note", "Each kind has its own letter. n/a: there are no such mutants.",
      totalOf(run.exact).estimated && " ≈: estimated from a random sample; a range is a 95% interval."));
}

function meanNote() {
  return run.datasets.length > 0 &&
    note("A rating and its percentage are the mean over the data sets. All other figures are of their sums.");
}

/** @returns {[Tone, string, Child][]} */
function gateFindings() {
  const least = run.min_score;
  if (!least) return [];
  const judged = run.seeds ? "The worst seed" : "The result";
  const text = `${judged} is ${least.met ? "at least" : "below"} the ${least.percent}% that --min-score asks for.`;
  return [least.met ? ["good", "gate met", text] : ["bad", "gate failed", text]];
}
