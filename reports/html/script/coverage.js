// The first view of `rate` and `mine`: the totals, what needs attention, and the grid.

const MOSAIC_FROM = 30; // columns

/**
 * The columns that the grid can be narrowed to, each with a test of a column and its rows.
 * @type {[string, string, (column: Column, rows: Row[]) => boolean][]}
 */
const COLUMN_CHOICES = [
  ["", "All columns", () => true],
  ["missed", "With survivors", (_, rows) => rows.some((row) => row.detected < row.mutants)],
  ["blind", "Read, but blind to a kind", ({ read }, rows) => read !== false && rows.some((row) => row.rating === "-")],
  ["unread", "Read by no rule", ({ read }) => read === false],
];

/** @param {string | null} choice @param {Row[]} rows */
function columnsThatAre(choice, rows) {
  const [, , test] = COLUMN_CHOICES.find(([name]) => name === choice) ?? COLUMN_CHOICES[0];
  const byColumn = groupBy(rows, (row) => row.column);
  return run.columns.filter((column) => test(column, byColumn.get(column.name) ?? []));
}

function coverageTiles() {
  const exact = totalOf(run.exact), sampled = totalOf(run.sampled);
  const met = run.contracts.filter((contract) => contract.verdict === "met").length;
  const holed = columnsThatAre("missed", run.exact);
  const harmless = sum(run.exact, (row) => row.harmless ?? 0);
  return h("div", "tiles",
    tile("Single faults detected", shareText(exact), exact.faults > 0 && meter(shareOf(exact)),
      `${number(exact.faults - exact.missed, exact.estimated)} of ${number(exact.faults, exact.estimated)}`),
    tile("Missed", number(exact.missed, exact.estimated),
      `in ${number(holed.length)} of ${counted(run.columns.length, "column")}`,
      harmless > 0 && `; ${number(harmless)} reviewed as harmless`),
    sampled.faults > 0 && tile("Likely slips detected", shareText(sampled), meter(shareOf(sampled)),
      `${number(sampled.faults - sampled.missed)} of ${number(sampled.faults)} sampled`),
    run.command === "mine" && tile("Unreviewed survivors", number(sum(run.groups, (group) => group.unreviewed)),
      link("survivors", {}, `in ${counted(run.groups.filter((group) => group.unreviewed).length, "group")}`),
      run.groups.some((group) => group.compound) && ", with compound faults"),
    run.contracts.length > 0 && tile("Contracts met", `${number(met)} of ${number(run.contracts.length)}`,
      "each by its rule alone"));
}

/** @returns {[Tone, string, Child][]} */
function coverageFindings() {
  const findings = gateFindings();
  /** @type {(tone: Tone, label: string, count: number, noun: string, rest: string, to: string) => void} */
  const add = (tone, label, count, noun, rest, to) => {
    if (count) findings.push([tone, label, [h("a", { href: to }, counted(count, noun)), ` ${rest}`]]);
  };
  const contracts = (/** @type {string} */ verdict) => run.contracts.filter((c) => c.verdict === verdict).length;
  const rules = (/** @type {string} */ label) =>
    allRules.filter((rule) => ruleFindings(rule).some((finding) => finding[1] === label)).length;
  const rulings = (/** @type {string} */ status) => run.verdicts.filter((each) => each.status === status).length;
  const where = (/** @type {string} */ finding) => address("rules", { finding });
  add("bad", "error", contracts("error"), "contract", "short by two steps or more", where("contract error"));
  add("bad", "open", rulings("open"), "real error", "that no rule detects yet", address("verdicts"));
  add("bad", "violated", rules("violated"), "rule", "false on the unmutated data, and blind there",
    where("violated"));
  add("bad", "unread", columnsThatAre("unread", run.exact).length, "column", "that no rule reads",
    address("coverage", { only: "unread" }));
  add("bad", "blind", columnsThatAre("blind", run.exact).length, "column",
    "that rules read, but with the lowest rating for some kind of fault", address("coverage", { only: "blind" }));
  add("poor", "warning", contracts("warning"), "contract", "one step short, or without mutants",
    where("contract warning"));
  add("poor", "not run", rules("not run"), "rule", "not run, on some data set or on any", where("not run"));
  add("poor", "idle", rules("detects nothing"), "rule", "detecting no single fault", where("detects nothing"));
  add("poor", "stale", rulings("stale"), "verdict", "on data that has since changed", address("verdicts"));
  add("poor", "partial", run.partial.length, "data set", `left out, as partial: ${run.partial.join(", ")}`,
    address("record"));
  return findings;
}

/** @param {URLSearchParams} query */
function chosenGrid(query) {
  const sampled = query.get("figures") === "sampled" && run.sampled.length > 0;
  const figures = run.datasets.find((dataset) => dataset.name === query.get("dataset")) ?? run;
  const rows = sampled ? figures.sampled : figures.exact;
  const columns = columnsThatAre(query.get("only"), rows)
    .filter((column) => matches(`${column.name} ${column.path ?? ""}`, query.get("q")));
  return [
    ratingKey(),
    columns.length ? coverageGrid(columns, rows, sampled) : note("No column matches."),
    sampled && note("The distinct mutants of evolved mutators, which favour near misses, as 95% intervals."),
    figures === run && meanNote(),
  ];
}

/** @param {URLSearchParams} query @param {boolean} paper */
function coverageView(query, paper) {
  const datasets = run.datasets.map((dataset) => dataset.name);
  const findings = findingList(coverageFindings());
  const printed = ["", ...datasets].flatMap((dataset) => (run.sampled.length ? ["exact", "sampled"] : ["exact"])
    .map((figures) => () => card(`${figures === "exact" ? "Exact" : "Sampled"} ratings${dataset && `: ${dataset}`}`,
      chosenGrid(new URLSearchParams({ figures, dataset })))));
  return [
    heading("Coverage", `${counted(ratedRules.length, "rule")} against ${counted(run.columns.length, "column")}`,
      datasets.length > 0 && ` of ${datasets.length} data sets`, ": the share of deliberate faults that are noticed."),
    coverageTiles(),
    findings && card("Needs attention", findings),
    run.columns.length >= MOSAIC_FROM && card("At a glance", coverageMosaic(),
      note(`Columns run across, and kinds down: ${KINDS.join(", ")}. A fuller square is a higher rating.`)),
    paper ? printed.map((draw) => draw()) : card("", filtered("coverage", query, [
      { name: "q", label: "Column" },
      run.sampled.length > 0 && { name: "figures", label: "Figures",
        choices: [["", "Exact: every single fault"], ["sampled", "Sampled: likely slips"]] },
      datasets.length > 0 &&
        { name: "dataset", label: "Data set", choices: [["", "Mean of all"], ...datasets.map((name) => [name])] },
      { name: "only", label: "Show", choices: COLUMN_CHOICES.map(([name, label]) => [name, label]) },
    ], () => chosenGrid(query))),
  ];
}
