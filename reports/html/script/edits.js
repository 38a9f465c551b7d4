// A changed cell, with the values that it loses struck out.

/**
 * By a longest common subsequence, so that a swap in a list shows as well as a change to a set.
 * @param {string[]} before @param {string[]} after
 */
function cellChange(before, after) {
  const common = Array.from({ length: before.length + 1 }, () => new Uint32Array(after.length + 1));
  for (let b = before.length; b--;)
    for (let a = after.length; a--;)
      common[b][a] = before[b] === after[a] ? common[b + 1][a + 1] + 1 : Math.max(common[b + 1][a], common[b][a + 1]);
  /** @type {Part[]} */
  const values = before.length ? [] : [h("del", "empty", "empty")];
  for (let b = 0, a = 0; b < before.length || a < after.length;) {
    if (before[b] === after[a]) {
      values.push(h("span", "", before[b++]));
      a++;
    } else if (a === after.length || (b < before.length && common[b + 1][a] >= common[b][a + 1])) {
      values.push(h("del", "", before[b++]));
    } else {
      values.push(h("ins", "", after[a++]));
    }
  }
  if (!after.length) values.push(h("ins", "empty", "empty"));
  return h("span", "values", values.map((value) => [value, " "]));
}

function changeKey() {
  return h("span", "values legend", h("del", "", "lost"), " ", h("ins", "", "gained"));
}

/** @param {Edit[]} edits */
function editLines(edits) {
  return edits.map((edit) =>
    h("div", "", h("span", "name note", `${edit.column}(${edit.key}) `), cellChange(edit.before, edit.after)));
}

/**
 * The cells of a survivor's rows that stay as they are.
 * @param {Survivor} survivor
 */
function restOfRows(survivor) {
  const columns = own(run.cells, survivor.dataset ?? "");
  return survivor.rows.map(({ key, header }) => ({
    key,
    cells: run.headers[header].map((column) => ({ column, values: own(own(columns, column), key) ?? [] })),
  }));
}
