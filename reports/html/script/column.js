// One column: its figures, the rules that read it, and what they miss.

/** @param {Side} side @returns {[Tone, string, Child]} */
function sideFinding(side) {
  const extra = side.blind_to === "extra";
  return ["poor", "no converse", [nameLink("column", side.column), ` needs ${extra ? "an upper" : "a lower"} bound. `,
    ...commas(side.rules.map((name) => nameLink("rule", name))),
    ` notice${side.rules.length === 1 ? "s" : ""} a value too ${extra ? "few" : "many"}, but not one too `,
    `${extra ? "many" : "few"}. All rules together miss ${number(side.faults - side.detected, side.drawn)} of `,
    `${number(side.faults, side.drawn)} such faults.`]];
}

/** @param {string} name @param {string | null} chosen a kind */
function columnFigures(name, chosen) {
  const exact = exactByColumn.get(name), sampled = sampledByColumn.get(name);
  const reviewed = exact?.some((row) => row.harmless);
  const heads = ["Kind", "Exact", "#Single faults", "#Detected", "#Missed",
    ...(reviewed ? ["#Harmless", "Without them"] : []), ...(sampled ? ["Sampled", "#Mutants", "Stopped"] : [])];
  return table(heads, (sampled ? [...KINDS, "mixed"] : KINDS).map((kind) => {
    const row = ofKind(exact, kind), sample = ofKind(sampled, kind);
    const { faults, missed, estimated } = totalOf(row ? [row] : []);
    return [kind === chosen ? h("b", "chosen", kind) : kind, ratingChip(row),
      ...[faults, faults - missed, missed].map((count) => row && number(count, estimated)),
      ...(reviewed ? [row && number(row.harmless ?? 0), row?.without_harmless &&
        ratingChip(row.without_harmless, estimated)] : []),
      ...(sampled ? [ratingChip(sample), sample && number(sample.mutants), sample?.stopped] : [])];
  }));
}

/** @param {Column} column */
function columnReaders({ name, read }) {
  const rows = exactByColumn.get(name) ?? [];
  const readers = ratedRules.filter((rule) => rows.some((row) => own(row.by_rule, rule.name) !== undefined));
  if (!readers.length)
    return read === false ? findingList([["bad", "no rule reads it", "Any change to it goes unnoticed."]])
      : note("It has no single fault to rate a rule by.");
  return table(["Rule, on its own", ...KINDS], readers.map((rule) =>
    [nameLink("rule", rule.name), ...KINDS.map((kind) => ruleChip(rule, ofKind(rows, kind)))]));
}

/** @param {URLSearchParams} query */
function columnView(query) {
  const column = run.columns.find((each) => each.name === query.get("name"));
  if (!column) return [heading("No such column")];
  const { name } = column, kind = query.get("kind");
  const total = totalOf(exactByColumn.get(name) ?? []);
  const sides = run.diagnosis?.one_sided.filter((side) => side.column === name) ?? [];
  return [
    h("p", "crumbs", link("coverage", {}, "Coverage"), column.path && ` › ${column.path.split(">").join(" › ")}`),
    heading(name, total.faults
      ? `${shareText(total)} of ${counted(total.faults, "single fault", total.estimated)} detected.`
      : "It has no single fault."),
    card("All rules together", columnFigures(name, kind), meanNote(), findingList(sides.map(sideFinding))),
    card("Rules that read it", columnReaders(column)),
    h("h2", "", "Survivors", kind && [` of ${kind} `, h("small", "", link("column", { name }, "show all kinds"))]),
    survivorResults(new URLSearchParams({ column: name, kind: kind ?? "" }), false),
  ];
}
