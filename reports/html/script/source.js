// A source file, with its mutants under the lines that they change.

const LINES_A_BLOCK = 100; // the browser lays out only the blocks that are in view
const mutantsByFile = groupBy(run.mutants, (mutant) => mutant.place?.file);

/**
 * The line, with what survivors replace marked.
 * @param {string} text @param {number} line @param {Mutant[]} alive
 */
function markedLine(text, line, alive) {
  const splices = alive.flatMap((mutant) => mutant.splices ?? [])
    .filter(({ start, end }) => start.line === line && end.line === line);
  if (!splices.length) return [text];
  /** @type {{text: string, marked: boolean}[]} */
  const stretches = [];
  [...text].forEach((character, i) => {
    const marked = splices.some(({ start, end }) => start.column <= i + 1 && i + 1 < end.column);
    const last = stretches[stretches.length - 1];
    if (last?.marked === marked) last.text += character;
    else stretches.push({ text: character, marked });
  });
  return stretches.map((stretch) => (stretch.marked ? h("mark", "", stretch.text) : stretch.text));
}

/**
 * Its survivors are shown at first, and its button shows all its mutants.
 * @param {string} text @param {number} line @param {Mutant[]} mutants @param {string[]} omitted reasons
 * @param {boolean} paper
 */
function sourceLine(text, line, mutants, omitted, paper) {
  const alive = mutants.filter(survives);
  const counts = mutants.filter(({ fate }) => fate !== "equivalent" && fate !== "unbuilt").length;
  const below = mutants.length > 0 && h("div", "below", alive.map((mutant) => mutantEntry(mutant, false, paper)));
  const gutter = below && button({
    class: `gutter ${alive.length ? "bad" : counts ? "good" : "plain"}`, "aria-expanded": "false",
    title: `Line ${line}: ${counts - alive.length} of ${counts} detected. Shows all its mutants.`,
  }, counts ? `${counts - alive.length}/${counts}` : "n/a", () => {
    if (!gutter) return;
    const open = gutter.getAttribute("aria-expanded") === "false";
    gutter.setAttribute("aria-expanded", String(open));
    refill(below, (open ? mutants : alive).map((mutant) => mutantEntry(mutant, false, paper)));
  });
  return h("div", { class: alive.length ? "line alive" : "line", "data-line": line },
    h("span", "lineno", String(line)), gutter || h("span"),
    h("code", "", markedLine(text, line, alive),
      omitted.length > 0 && h("span", "omitted", `not mutated: ${[...new Set(omitted)].join(", ")}`)),
    below);
}

/** @param {string} file @param {boolean} paper */
function sourceListing(file, paper) {
  const mutants = groupBy(mutantsByFile.get(file) ?? [], (mutant) => mutant.place?.line);
  const omissions = groupBy(run.omissions.filter(({ place }) => place?.file === file), ({ place }) => place?.line);
  const lines = (sourceLines.get(file) ?? []).map((text, i) => sourceLine(text.replace(/\r$/, ""), i + 1,
    mutants.get(i + 1) ?? [], (omissions.get(i + 1) ?? []).map((omission) => omission.reason), paper));
  return h("section", "card listing", h("h2", "name", file),
    batches(lines, LINES_A_BLOCK).map((block) => h("div", "block", block)));
}

/** @param {URLSearchParams} query @param {boolean} paper */
function sourceView(query, paper) {
  const files = [...sourceLines.keys()];
  const title = heading("Source", "Survivors stand under their lines. The margin has the mutants detected and counted",
    paper ? "." : "; press it to see them all.");
  if (paper) return [title, files.map((file) => sourceListing(file, true))];
  if (query.get("file") === files[0]) query.delete("file");
  return [title, filtered("source", query,
    [files.length > 1 && { name: "file", label: "File", choices: files.map((file, i) => [i ? file : "", file]) }],
    () => sourceListing(query.get("file") ?? files[0], false))];
}
