// The coverage grid: a row for each column, under its header path, and a rating for each kind of fault.

/** @param {Column} column */
function parentPath(column) {
  return (column.path ?? "").split(">").slice(0, -1).join(" › ");
}

/** @param {Column} column @param {Row[]} rows @param {string[]} kinds */
function gridRow(column, rows, kinds) {
  const { name } = column;
  const total = totalOf(rows);
  const header = column.path?.split(">").pop();
  const cells = kinds.map((kind) => {
    const row = ofKind(rows, kind);
    const title = row && `${kind}: ${number(row.detected)} of ${number(row.mutants)} judged are detected`;
    return h("td", "", h("a", { href: address("column", { name, kind }), tabindex: -1, title }, ratingChip(row)));
  });
  return h("tr", "",
    h("th", { scope: "row" }, fill(nameLink("column", name), { tabindex: -1 }, []),
      header !== name && header && h("span", "note", " ", header),
      column.read === false && [" ", badge("bad", "no rule reads it")]),
    cells, h("td", total.missed ? "number" : "number note", number(total.missed, total.estimated)));
}

/** @param {string} title @param {Row[]} rows @param {string[]} kinds */
function gridSubtotal(title, rows, kinds) {
  const total = totalOf(rows);
  return h("tr", "subtotal", h("th", { scope: "rowgroup" }, title),
    kinds.map((kind) => h("td", "", shareText(totalOf(rows.filter((row) => row.kind === kind))))),
    h("td", "number", number(total.missed, total.estimated)));
}

/**
 * The grid is one stop for Tab, and the arrows move within it.
 * @param {HTMLElement} grid
 */
function steerByArrows(grid) {
  const lines = [...grid.querySelectorAll("tr")].map((row) => [...row.querySelectorAll("a")])
    .filter((line) => line.length);
  let current = lines[0]?.[0];
  if (current) current.tabIndex = 0;
  grid.addEventListener("focusin", ({ target }) => {
    if (!(target instanceof HTMLAnchorElement)) return;
    current.tabIndex = -1;
    current = target;
    current.tabIndex = 0;
  });
  grid.addEventListener("keydown", (event) => {
    const y = lines.findIndex((line) => line.includes(current));
    const x = lines[y].indexOf(current);
    const next = own({
      ArrowUp: lines[y - 1]?.[x], ArrowDown: lines[y + 1]?.[x], ArrowLeft: lines[y][x - 1],
      ArrowRight: lines[y][x + 1], Home: lines[0][x], End: lines[lines.length - 1][x],
    }, event.key);
    if (!next || event.altKey) return;
    event.preventDefault();
    next.focus();
  });
}

/** @param {Column[]} columns @param {Row[]} rows @param {boolean} sampled */
function coverageGrid(columns, rows, sampled) {
  const kinds = sampled ? [...KINDS, "mixed"] : KINDS;
  const byColumn = groupBy(rows, (row) => row.column);
  const rowsOf = (/** @type {Column} */ column) => byColumn.get(column.name) ?? [];
  const groups = groupBy(columns, parentPath), whole = groupBy(run.columns, parentPath);
  const titleOf = (/** @type {string} */ path, /** @type {number} */ shown) => {
    const all = whole.get(path)?.length ?? 0;
    return (path || "Other columns") + (shown < all ? ` (${number(shown)} of ${counted(all, "column")})` : "");
  };
  const grid = h("table", "grid",
    h("thead", "", h("tr", "", h("th", { scope: "col" }, "Column"),
      kinds.map((kind) => h("th", { scope: "col" }, kind)), h("th", { scope: "col", class: "number" }, "missed"))),
    [...groups].map(([path, members]) => h("tbody", "",
      (path || groups.size > 1) && gridSubtotal(titleOf(path, members.length), members.flatMap(rowsOf), kinds),
      members.map((column) => gridRow(column, rowsOf(column), kinds)))));
  steerByArrows(grid);
  return h("div", "scroller", grid);
}

/** The exact grid at a glance, with the tables' columns across. A square is fuller the higher its rating. */
function coverageMosaic() {
  const STEP = 11, SIDE = 10;
  const strip = (/** @type {Column} */ { name }, /** @type {number} */ x) =>
    svg("a", { href: address("column", { name }), tabindex: -1 }, svg("title", {}, name), KINDS.map((kind, y) => {
      const row = ofKind(exactByColumn.get(name), kind);
      const square = { x: x * STEP, y: y * STEP, width: SIDE, height: SIDE };
      if (!row) return [svg("circle", { class: "absent", cx: square.x + SIDE / 2, cy: square.y + SIDE / 2, r: 1 })];
      const level = levelOf(row.rating), height = (SIDE * level) / 4;
      return [svg("rect", { ...square, class: `ground level${level}` }), level > 0 &&
        svg("rect", { ...square, class: `level${level}`, y: square.y + SIDE - height, height })];
    }));
  return h("div", "mosaic", [...groupBy(run.columns, parentPath)].map(([path, columns]) => h("figure", "",
    h("figcaption", "", h("b", "", path || "Columns"), " ",
      shareText(totalOf(columns.flatMap((column) => exactByColumn.get(column.name) ?? [])))),
    svg("svg", { viewBox: `0 0 ${columns.length * STEP} ${KINDS.length * STEP}`, width: columns.length * STEP,
      "aria-hidden": "true" }, columns.map(strip)))));
}
