// What a safety case needs to repeat the run, and what its figures do not show.

const LIMITS_OF_RATINGS = [
  "That the rules are right. A rule that restates the table rates 100%.",
  "Anything about another station.",
  "Anything about compound faults beyond those that were judged.",
  "That a survivor is dangerous: some changes are harmless.",
];
const LIMITS_OF_SCORES = [
  "That the subject is right. The tests pass on it as it is.",
  "Anything about what was not mutated, or about faults of other kinds.",
  "That a survivor can be killed: some are equivalent without a proof.",
];

function recheckedText() {
  if (run.confirmed !== undefined)
    return `The reference evaluator confirmed ${number(run.confirmed)} of ` +
      `${counted(run.confirmed + (run.unconfirmed ?? 0), "listed survivor")}.`;
  return run.verified === undefined ? "" : run.verified
    ? `${counted(run.verified, "verdict")}, and all agree.`
    : "None. --verify rechecks verdicts by a second, slower method.";
}

function recordView() {
  const scored = run.command === "score";
  const drawn = run.exact.filter((row) => row.estimated !== undefined).length;
  return [
    heading("Record", "What this run was made from.", scored && !run.suite
      ? " A file that only the build or a test reads has no hash here."
      : " These and its options decide every figure."),
    card("Run", facts([
      ["Command", h("code", "", `wheeltap ${run.command}`)],
      ["Version", run.version ?? "not recorded"],
      ["Seed", String(run.seed ?? "not recorded")],
      ["Data sets", run.datasets.map((dataset) => dataset.name).join(", ")],
      ["Left out as partial", run.partial.join(", ")],
      ["Single faults", !scored && (drawn
        ? `In ${number(drawn)} of ${counted(run.exact.length, "row")} only a random sample was judged.`
        : "All were judged.")],
      ["Thresholds", run.thresholds?.map(givenPercent).join(", ")],
      ["Mutators", run.mutators && number(run.mutators.length) + (run.library ? `, from ${run.library}` : "")],
      ["Search", run.searched !== undefined && counted(run.searched, "mutant")],
      ["Build", run.build && h("code", "", run.build)],
      ["Tests", scored && (run.tests.length > KILLERS_NAMED ? number(run.tests.length)
        : run.tests.map((test) => h("div", "", h("code", "", test))))],
      ["Rechecked", recheckedText()],
      ["Verdict file", run.verdict_file]])),
    run.suite && card("Suite", facts(Object.entries(run.suite).filter(([, value]) => value !== null)
      .map(([name, value]) => [name.replaceAll("_", " "), String(value)]))),
    card("Inputs", table(["File", "SHA-256"], run.inputs.map(({ path, sha256 }) =>
      [h("span", "name", path), h("span", "name", sha256)]))),
    card("What the figures do not prove",
      h("ul", "", (scored ? LIMITS_OF_SCORES : LIMITS_OF_RATINGS).map((limit) => h("li", "", limit)))),
  ];
}
