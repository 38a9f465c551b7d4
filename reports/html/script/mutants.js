// The mutants of `score`: what each changes, its fate and the evidence for that.

/** @type {[Fate, string, Tone][]} */
const FATES = [
  ["killed", "failed a test", "good"], ["crashed", "crashed", "good"], ["timed_out", "timed out", "good"],
  ["survived", "survived", "bad"], ["unreached", "not reached", "bad"],
  ["equivalent", "proved equivalent", "plain"], ["unbuilt", "did not compile", "plain"],
];
const KILLERS_NAMED = 5;
const sourceLines = new Map(run.sources.map(({ file, text }) => [file, text.split("\n")]));

/** @param {Mutant} mutant */
function survives({ fate }) {
  return fate === "survived" || fate === "unreached";
}

/** @param {string} fate */
function fateBadge(fate) {
  const [, label, tone] = FATES.find(([name]) => name === fate) ?? [fate, fate, /** @type {Tone} */ ("plain")];
  return badge(tone, label);
}

/**
 * Columns count characters, and not UTF-16 units.
 * @param {string[]} lines @param {Position} from @param {Position} to
 */
function textBetween(lines, from, to) {
  return lines.slice(from.line - 1, to.line).map((line, i) =>
    [...line].slice(i ? 0 : from.column - 1, from.line + i === to.line ? to.column - 1 : undefined).join(""))
    .join("\n");
}

/**
 * The lines that it touches, before and after. A line through or under an operator would make it look like another.
 * @param {Splice[]} all
 */
function spliceLines(all) {
  return [...groupBy(all, (splice) => splice.file)].map(([file, splices]) => {
    const lines = sourceLines.get(file) ?? [], first = splices[0].start, last = splices[splices.length - 1].end;
    const indent = (lines[first.line - 1] ?? "").slice(0, first.column - 1).search(/\S|$/);
    const dedented = (/** @type {string} */ text) =>
      text.replaceAll("\r", "").replace(new RegExp(`\\n[ \\t]{0,${indent}}`, "g"), "\n");
    const between = (/** @type {Position} */ from, /** @type {Position} */ to) =>
      dedented(textBetween(lines, from, to));
    const side = (/** @type {"del" | "ins"} */ tag) => h("pre", tag,
      splices.map(({ start, end, replacement }, i) => {
        const changed = tag === "del" ? between(start, end) : dedented(replacement);
        return [between(splices[i - 1]?.end ?? { line: first.line, column: indent + 1 }, start),
          changed && h(tag, "", changed)];
      }), between(last, { line: last.line, column: Infinity }));
    return h("div", "change", side("del"), side("ins"));
  });
}

/**
 * A symbol of a Mealy machine, or the values of a controller's ports.
 * @param {Step["input"]} side @param {string[]} [ports] those that matter
 */
function stepText(side, ports) {
  if (typeof side !== "object" || !side) return side ?? "";
  return (ports ?? Object.keys(side)).map((port) => `${port}=${side[port]}`).join(" ") || "any";
}

/** @param {Step[]} steps */
function killingTest(steps) {
  return table(["#Step", "Inputs that matter", "Outcome"],
    steps.map(({ input, output, decisive, reset, failure }, i) => [
      number(i + 1), [reset && "After a reset: ", h("code", "", stepText(input, decisive))],
      failure ?? (!decisive && h("code", "", stepText(output)))]));
}

/** @param {Mutant} mutant @param {boolean} paper */
function mutantEvidence({ killed_by: killers = [], proof, remark, killing_test: steps = [] }, paper) {
  const named = killers.slice(0, KILLERS_NAMED).map((i) => h("code", "", run.tests[i]));
  return [
    killers.length > 0 && note("Killed by ", commas(named),
      killers.length > named.length && ` and ${number(killers.length - named.length)} more`),
    proof && note(`Proof: ${proof}`),
    remark && h("p", "note remark", `Not proved equivalent: ${remark}`),
    steps.length > 0 && (paper ? h("div", "", note("This test would kill it:"), killingTest(steps))
      : disclosure(`A test of ${counted(steps.length, "step")} would kill it`, () => killingTest(steps))),
  ];
}

/** @param {Place | null | undefined} place */
function placeLink(place) {
  return place && sourceLines.has(place.file)
    ? link("source", { file: place.file, line: String(place.line) }, placeText(place)) : placeText(place);
}

/** @param {Mutant} mutant @param {boolean} placed whether to say where it is @param {boolean} paper */
function mutantEntry(mutant, placed, paper) {
  const about = [placed && placeLink(mutant.place), placed && mutant.unit, mutant.operator,
    mutant.compound && mutant.operator !== "compound" && "compound", mutant.id].filter(Boolean);
  return h("div", survives(mutant) ? "mutant alive" : "mutant",
    h("div", "about", fateBadge(mutant.fate), h("span", "", mutant.description),
      h("span", "note", about.flatMap((part, i) => (i ? [" · ", part] : [part])))),
    mutant.splices ? spliceLines(mutant.splices) : editLines(mutant.edits ?? []), mutantEvidence(mutant, paper));
}

/**
 * For paper, where they would otherwise take most of the pages.
 * @param {Mutant[]} mutants
 */
function detectedTable(mutants) {
  return h("div", "dense", table(["Place", "Change", "Killed by", "Id"], mutants.map((mutant) => [
    placeText(mutant.place) || mutant.unit, mutant.description, run.tests[mutant.killed_by?.[0] ?? -1],
    h("span", "unbroken", mutant.id)])));
}

/** @param {URLSearchParams} query */
function chosenMutants(query) {
  const fate = query.get("fate");
  const chosen = run.mutants.filter((mutant) => {
    const { id, description, unit, operator, place } = mutant;
    return (fate ? fate === "any" || fate === mutant.fate : survives(mutant)) &&
      unit === (query.get("unit") || unit) && operator === (query.get("operator") || operator) &&
      matches(`${id} ${description} ${unit} ${placeText(place)}`, query.get("q"));
  });
  return [h("p", { class: "note tally", role: "status" }, `${counted(chosen.length, "mutant")}.`),
    chosen.length > 0 && card("", paged(chosen, 50, (some) => some.map((each) => mutantEntry(each, true, false))))];
}

/** @param {URLSearchParams} query @param {boolean} paper */
function mutantsView(query, paper) {
  const title = heading("Mutants",
    "The tests pass with each survivor in place. Whatever is undecided counts as survived.");
  if (paper)
    return [title, FATES.map(([fate, label, tone]) => {
      const some = run.mutants.filter((mutant) => mutant.fate === fate);
      return some.length > 0 && card(`${number(some.length)} ${label}`, tone === "good" ? detectedTable(some)
        : some.map((mutant) => mutantEntry(mutant, true, true)));
    })];
  const among = (/** @type {"unit" | "operator"} */ field) =>
    [["", "Any"], ...[...new Set(run.mutants.map((mutant) => mutant[field]))].filter(Boolean).map((name) => [name])];
  return [title, filtered("mutants", query, [
    { name: "q", label: "Description, place or id" },
    { name: "fate", label: "Fate", choices: [["", "All survivors"], ["any", "Any"], ...FATES] },
    { name: "unit", label: unitWord(), choices: among("unit") },
    { name: "operator", label: "Operator", choices: among("operator") },
  ], () => chosenMutants(query))];
}
