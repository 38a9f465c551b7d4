// The list of rules, and each rule with its text, contract, charts and diagnosis.

/** @param {Contribution} part @returns {Part[]} */
function subsumedText(part) {
  const others = part.subsumed_by.length ? part.subsumed_by : part.equal_to;
  return [
    !others.length ? "Several rules together detect every single fault that it does"
      : part.subsumed_by.length ? "Every single fault that it detects is also detected by "
      : "It detects the same single faults as ",
    ...commas(others.map((name) => nameLink("rule", name))),
    `${part.drawn ? " (on a sample)" : ""}. It may still matter for compound faults, or on other data.`];
}

/** @param {Rule} rule @returns {[Tone, string, Child][]} */
function ruleFindings(rule) {
  /** @type {[Tone, string, Child][]} */
  const findings = [];
  const part = contributions.get(rule.name), rows = rowsReadBy(rule.name);
  const broken = groupBy(contractsByRule.get(rule.name) ?? [], (contract) => contract.verdict);
  for (const verdict of ["error", "warning"]) {
    const count = broken.get(verdict)?.length;
    if (count)
      findings.push([verdict === "error" ? "bad" : "poor", `contract ${verdict}`,
        `${counted(count, "promise")} not shown to be kept.`]);
  }
  if (rule.violations)
    findings.push(["bad", "violated",
      `It has ${counted(rule.violations, "violation")} on the unmutated data, and is blind there.`]);
  for (const { unbound, dataset } of unboundByRule.get(rule.name) ?? [])
    findings.push(["poor", "not run", `Nothing defines ${unbound.join(", ")}${dataset ? ` in ${dataset}` : ""}.`]);
  if (rule.reads_subject === false)
    findings.push(["poor", "not run", "It reads no subject column, so it was not run on any mutant."]);
  else if (rows.length && rows.every((row) => !own(row.by_rule, rule.name)))
    findings.push(["poor", "detects nothing", "No single fault that was judged gives it a new violation."]);
  if (part?.guard_never_true)
    findings.push(["poor", "guard never true", part.detected
      ? "It detects faults that make its guard true, so this may be meant."
      : "It claims nothing of this data; check the guard."]);
  if (part?.status === "subsumed") findings.push(["plain", "subsumed", subsumedText(part)]);
  return findings;
}

/** @param {Contract[]} contracts */
function contractTable(contracts) {
  return table(["Column", "Kind", "Promised", "Measured", "Verdict"], contracts.map((contract) => {
    const { column, kind, verdict } = contract;
    const estimated = ofKind(exactByColumn.get(column), kind)?.estimated !== undefined;
    return [nameLink("column", column), kind, h("b", "name", contract.expected),
      ratingChip({ rating: contract.actual, ratio: contract.ratio }, estimated),
      badge(verdict === "met" ? "good" : verdict === "error" ? "bad" : "poor", verdict)];
  }));
}

/** @param {Rule} rule */
function ruleSheet(rule) {
  const part = contributions.get(rule.name), contracts = contractsByRule.get(rule.name);
  const columns = [...groupBy(rowsReadBy(rule.name), (row) => row.column)];
  const sides = run.diagnosis?.one_sided.filter((side) => side.rules.includes(rule.name)) ?? [];
  const charts = ruleCharts(rule.name);
  return [
    card("", facts([
      ["For", rule.for], ["It holds that", rule.holds],
      ["Formula", rule.formula && h("pre", "formula", rule.formula)], ["Report", rule.report],
      ["Written at", placeText(rule.place)],
      ["Detects", part && part.status !== "not_run" && `${counted(part.detected, "single fault", part.drawn)}, ` +
        `of which ${number(part.alone, part.drawn)} by no other rule`],
    ]), findingList([...ruleFindings(rule), ...sides.map(sideFinding)])),
    charts && card("Sensitivity", charts, table(["Column", ...KINDS], columns.map(([name, rows]) =>
      [nameLink("column", name), ...KINDS.map((kind) => ruleChip(rule, ofKind(rows, kind)))])), meanNote()),
    contracts && card("Contract", contractTable(contracts)),
  ];
}

/** @param {URLSearchParams} query */
function ruleView(query) {
  const rule = allRules.find((each) => each.name === query.get("name"));
  return rule ? [h("p", "crumbs", link("rules", {}, "Rules")), heading(rule.name), ruleSheet(rule)]
    : [heading("No such rule")];
}

/** @param {Rule[]} rules */
function ruleTable(rules) {
  const heads = ["Rule", "#Detects", ...(run.diagnosis ? ["#Only it"] : []), "Of its columns", "Contract", "Findings"];
  return table(heads, rules.map((rule) => {
    const total = totalOf(rowsReadBy(rule.name), rule.name);
    const part = contributions.get(rule.name), contracts = contractsByRule.get(rule.name);
    const met = contracts?.filter((contract) => contract.verdict === "met").length;
    const tones = new Map(ruleFindings(rule).map(([tone, label]) => [label, tone]));
    const ran = total.faults > 0;
    return [
      [nameLink("rule", rule.name),
        rule.holds && h("div", "note", rule.for && `For ${rule.for}: `, rule.holds)],
      ran ? number(part?.detected ?? total.faults - total.missed, total.estimated) : "n/a",
      ...(run.diagnosis ? [ran && part ? number(part.alone, part.drawn) : "n/a"] : []),
      h("span", "share", ran && meter(shareOf(total)), shareText(total)),
      h("span", contracts ? "unbroken" : "note", contracts ? `${met} of ${contracts.length} met` : run.rules && "none"),
      [...tones].map(([label, tone]) => [badge(tone, label), " "])];
  }));
}

/** @param {URLSearchParams} query */
function chosenRules(query) {
  const finding = query.get("finding");
  const rules = allRules.filter((rule) =>
    matches([rule.name, rule.for, rule.holds, rule.formula].join(" "), query.get("q")) &&
    (!finding || ruleFindings(rule).some(([, label]) => label === finding)));
  const alone = (/** @type {Rule} */ rule) => contributions.get(rule.name)?.alone ?? 0;
  if (query.get("order")) rules.sort((a, b) => alone(b) - alone(a));
  return rules.length ? ruleTable(rules) : note("No rule matches.");
}

/** @param {URLSearchParams} query @param {boolean} paper */
function rulesView(query, paper) {
  const labels = new Set(allRules.flatMap(ruleFindings).map(([, label]) => label));
  const test = run.diagnosis?.applicability;
  const title = heading("Rules", "What each detects on its own.", test && (test.passed
    ? ` Dropping one lowers the coverage for ${number(test.falls)} of ${number(ratedRules.length)}.`
    : " Dropping one never lowers the coverage. Unless they repeat one another, these figures do not measure them."));
  if (paper)
    return [title, card("", ruleTable(allRules)),
      allRules.map((rule) => h("article", "sheet", h("h2", "name", rule.name), ruleSheet(rule)))];
  return [title, card("", filtered("rules", query, [
    { name: "q", label: "Name, prose or formula" },
    { name: "finding", label: "Finding", choices: [["", "Any or none"], ...[...labels].map((label) => [label])] },
    !!test && { name: "order", label: "Order", choices: [["", "As written"], ["alone", "By what only it detects"]] },
  ], () => chosenRules(query)))];
}
