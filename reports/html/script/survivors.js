// Survivors as table rows: in groups and with verdict buttons for `mine`, and as examples for `rate`.

const GROUPS_A_PAGE = 20, ROWS_AT_FIRST = 3, ROWS_A_STEP = 50;
const survivorsByGroup = groupBy(run.survivors, (survivor) => survivor.group);

/**
 * Those that the run lists, with its example first.
 * @param {Group} group
 */
function membersOf({ id, example }) {
  const listed = survivorsByGroup.get(id) ?? [];
  return example ? [example, ...listed.filter((survivor) => survivor.id !== example.id)] : listed;
}

/** @param {Survivor | Example} survivor @param {string} more text to search @param {URLSearchParams} query */
function isChosen({ edits, kind, dataset }, more, query) {
  const column = query.get("column"), words = query.get("q");
  return (!column || edits.some((edit) => edit.column === column)) && kind === (query.get("kind") || kind) &&
    (!words || matches([more, dataset, ...edits.map((edit) =>
      `${edit.column} ${edit.key} ${edit.before.join(" ")} ${edit.after.join(" ")}`)].join(" "), words));
}

/** @param {Survivor} survivor */
function survivorDetails(survivor) {
  const places = new Set(survivor.edits.map((edit) => placeText(edit.place)));
  return [
    ...restOfRows(survivor).filter((row) => row.cells.length).map(({ key, cells }) =>
      table(["Row", ...cells.map((cell) => ` ${cell.column}`)],
        [[key, ...cells.map((cell) => cell.values.join(", ") || h("i", "note", "empty"))]])),
    facts([
      ["Passed", survivor.passed &&
        (survivor.passed.length ? commas(survivor.passed.map((name) => nameLink("rule", name)))
          : "No rule reads this.")],
      ["Written at", [...places].filter(Boolean).join(", ")],
      ["Mutator", survivor.mutator && h("code", "", survivor.mutator)],
      ["To apply it", [h("code", "", `wheeltap apply ${survivor.id} --output mutated`),
        ", with this run's inputs, seed and budget"]]]),
  ];
}

/**
 * A table row for each cell that it changes.
 * @param {Group} group @param {Survivor} survivor @param {boolean} paper
 */
function survivorRows(group, survivor, paper) {
  const rowspan = survivor.edits.length;
  const rows = h("tbody", "survivor", survivor.edits.map((edit, i) => h("tr", "",
    h("th", { scope: "row", class: "name" }, edit.key),
    h("td", "", nameLink("column", edit.column)),
    h("td", "", cellChange(edit.before, edit.after), !i && survivor.near_miss && badge("plain", "near miss")),
    !i && h("td", { rowspan }, paper ? h("span", "name note", survivor.id) : button(
      { class: "more", "aria-expanded": "false", "aria-label": `Details of ${survivor.id}` }, "Details", toggle)),
    !i && h("td", { rowspan }, paper ? verdictText(survivor) : verdictButtons(group, survivor)))));
  function toggle() {
    const open = rows.querySelector(".details");
    if (open) open.remove();
    else rows.append(h("tr", "details", h("td", { colspan: 5 }, survivorDetails(survivor))));
    rows.querySelector(".more")?.setAttribute("aria-expanded", String(!open));
  }
  return rows;
}

/** @param {Group} group @param {Survivor[]} members @param {boolean} paper */
function groupCard(group, members, paper) {
  const list = h("table", "survivors", h("thead", "", h("tr", "",
    ["Row", "Column", "Change", paper ? "Id" : "", "Verdict"].map((head) => h("th", { scope: "col" }, head)))));
  const more = button("more rest", "", () => extend(ROWS_A_STEP)[0].querySelector("button")?.focus());
  const extend = (/** @type {number} */ count) => {
    const added = members.slice(list.tBodies.length, list.tBodies.length + count)
      .map((survivor) => survivorRows(group, survivor, paper));
    const left = members.length - fill(list, "", [added]).tBodies.length;
    more.hidden = !left;
    more.textContent = `Show ${left > ROWS_A_STEP ? `${ROWS_A_STEP} of ` : ""}${number(left)} more`;
    return added;
  };
  extend(paper ? members.length : ROWS_AT_FIRST);
  return h("section", "card group",
    h("header", "",
      h("div", "", h("h2", "", group.sentence), note(
        h("b", "", group.compound ? `${counted(group.count, "compound fault")} found`
          : counted(group.count, "single fault")), group.dataset && ` in ${group.dataset}`,
        ` · ${number(membersOf(group).length)} listed · `, h("span", "name unbroken", group.id))),
      paper ? verdictText(group)
        : h("div", "whole", h("span", "note", `All ${number(group.count)}:`), verdictButtons(group))),
    members.length > 0 && h("div", "scroller", list), more);
}

/** @param {URLSearchParams} query @param {boolean} paper */
function groupResults(query, paper) {
  const verdict = query.get("verdict"), near = query.get("near");
  const unfiltered = [...query].every(([name, value]) => !value || name === "order");
  const chosen = run.groups.map((group) => ({
    group,
    members: membersOf(group).filter((survivor) => {
      const its = rulingOn(survivor).verdict;
      return (!verdict || verdict === (its === "none" ? rulingOn(group).verdict : its)) &&
        (!near || survivor.near_miss) && isChosen(survivor, `${survivor.id} ${group.id} ${group.sentence}`, query);
    }),
  })).filter(({ members }) => members.length || unfiltered);
  if (query.get("order")) chosen.sort((a, b) => b.group.count - a.group.count);
  const draw = (/** @type {typeof chosen} */ some) =>
    some.map(({ group, members }) => groupCard(group, members, paper));
  const listed = sum(chosen, ({ members }) => members.length);
  return [chosen.length > 0 && changeKey(), h("p", { class: "note tally", role: "status" }, chosen.length
    ? `${counted(listed, "survivor")} listed, in ${counted(chosen.length, "group")}.` : "No listed survivor matches."),
  ...(paper ? draw(chosen) : [paged(chosen, GROUPS_A_PAGE, draw)])];
}

/** @param {URLSearchParams} query @param {boolean} paper */
function exampleResults(query, paper) {
  const chosen = run.examples.filter((example) => isChosen(example, "", query));
  const draw = (/** @type {Example[]} */ some) => table(["Kind", "Row", "Column", "Change"],
    some.flatMap(({ kind, dataset, edits }) => edits.map((edit, i) => [
      i ? h("span", "note", "and") : [kind, run.datasets.length > 0 && h("span", "note", ` in ${dataset}`)],
      h("span", "name", edit.key), nameLink("column", edit.column), cellChange(edit.before, edit.after)])));
  return [card("", !chosen.length ? note("No example matches.") : paper ? draw(chosen) : paged(chosen, 100, draw))];
}

/** @param {URLSearchParams} query @param {boolean} paper */
function survivorResults(query, paper) {
  return (run.command === "mine" ? groupResults : exampleResults)(query, paper);
}

function minedSummary() {
  const found = (/** @type {boolean} */ compound) =>
    sum(run.groups, (group) => (group.compound === compound ? group.count : 0));
  const listed = sum(run.groups, (group) => membersOf(group).length);
  return [`${counted(found(false), "single fault")} that no rule notices`,
    totalOf(run.exact).estimated && ", of those judged (some rows are samples)",
    run.searched ? `. A search of ${counted(run.searched, "mutant")} found ${counted(found(true), "compound one")}.`
      : ". There was no search for compound faults.",
    listed < sum(run.groups, (group) => group.count - group.harmless) &&
      h("span", "", ` The run lists ${number(listed)}; a higher `, h("code", "unbroken", "--limit"), " lists more.")];
}

/** @param {URLSearchParams} query @param {boolean} paper */
function survivorsView(query, paper) {
  const mined = run.command === "mine";
  const title = heading("Survivors", mined ? minedSummary()
    : ["One change that no rule notices for each column and kind. ", h("code", "", "wheeltap mine"),
      " finds the rest, and its report takes verdicts."]);
  if (!run.groups.length && !run.examples.length) return [title, card("", "This run lists no survivor.")];
  return [title, paper ? survivorResults(query, true) : filtered("survivors", query, [
    { name: "q", label: mined ? "Row, value or id" : "Row or value" },
    { name: "column", label: "Column", choices: [["", "Any"], ...run.columns.map((column) => [column.name])] },
    { name: "kind", label: "Kind", choices: [["", "Any"], ...[...KINDS, "mixed"].map((kind) => [kind])] },
    mined && { name: "verdict", label: "Verdict", choices: [["", "Any"], ["none", "Unreviewed"], ...VERDICTS] },
    mined && { name: "near", label: "Distance", choices: [["", "Any"], ["1", "Near misses"]] },
    mined && { name: "order", label: "Order", choices: [["", "Plausible first"], ["size", "Largest first"]] },
  ], () => survivorResults(query, false))];
}
