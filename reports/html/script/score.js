// The first view of `score`: the totals, and the scores by file, unit and operator.

function unitWord() {
  return run.language === "c" ? "Function" : "Part";
}

/** @param {Score} score */
function scoreText({ detected, counted: all }) {
  return all ? percent(detected / all) : "n/a";
}

/** @param {string} label @param {Score} score */
function scoreTile(label, score) {
  return tile(label, scoreText(score), score.counted > 0 && meter(score.detected / score.counted),
    `${number(score.detected)} of ${counted(score.counted, "mutant")} detected`);
}

/** @param {string} head @param {Score[]} scores @param {(name: string) => Part} linked */
function scoreTable(head, scores, linked) {
  const several = run.by_file.length > 1;
  return scores.some((score) => score.name) && h("section", "card scores", h("h2", "", `By ${head.toLowerCase()}`),
    table([head, "Score", "#Detected", "#Survived", "#Equivalent", "#Unbuilt"], scores.map((score) => [
      h("span", "name", several && score.file && `${score.file}: `, score.name ? linked(score.name) : "(none)"),
      h("span", "share", score.counted > 0 && meter(score.detected / score.counted), scoreText(score)),
      number(score.detected),
      h(score.counted > score.detected ? "b" : "span", "", number(score.counted - score.detected)),
      number(score.equivalent), number(score.unbuilt)])));
}

/** @param {Seeds} seeds */
function seedsTile({ counted: all, detected, mean, deviation }) {
  const share = (/** @type {number} */ count) => (all ? percent(count / all) : "n/a");
  return tile(`Mean of ${counted(detected.length, "seed")}`, share(mean),
    `The worst has ${share(Math.min(...detected))}, and the deviation is ${deviation.toFixed(1)} mutants. `,
    "All else here is of the first.");
}

function omissionCard() {
  return run.omissions.length > 0 && card("Not mutated", note("The score says nothing of these."),
    facts([...groupBy(run.omissions, (omission) => omission.reason)].map(([reason, omissions]) =>
      [reason, commas(omissions.map((omission) => placeLink(omission.place)))])));
}

function scoreView() {
  const { total, compound } = run;
  if (!total) return [heading("Score", "This run has none.")];
  const fates = (/** @type {Fate[]} */ names) => FATES.filter(([fate]) => names.includes(fate) && total[fate])
    .map(([fate, label]) => link("mutants", { fate }, `${number(total[fate])} ${label}`));
  const gate = findingList(gateFindings());
  return [
    heading("Score", `${counted(run.tests.length, "test")}: the share of deliberate single faults that are noticed.`),
    h("div", "tiles", scoreTile("Score", total), run.seeds && seedsTile(run.seeds),
      tile("Missed", number(total.counted - total.detected), commas(fates(["survived", "unreached"]))),
      tile("Detected", number(total.detected), commas(fates(["killed", "crashed", "timed_out"]))),
      tile("Not counted", number(total.mutants - total.counted), commas(fates(["equivalent", "unbuilt"]))),
      !!compound?.mutants &&
        scoreTile(compound.against ? "Compound, evolved against the suite" : "Compound", compound)),
    gate && card("", gate),
    scoreTable("File", run.by_file, (file) => (sourceLines.has(file) ? link("source", { file }, file) : file)),
    scoreTable(unitWord(), run.by_unit, (unit) => link("mutants", { unit, fate: "any" }, unit)),
    scoreTable("Operator", run.by_operator, (operator) => link("mutants", { operator, fate: "any" }, operator)),
    omissionCard(),
  ];
}
