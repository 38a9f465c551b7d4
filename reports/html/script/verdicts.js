// Verdicts given on the page. They wait in the browser's storage until they are exported for `review --import`.

/**
 * @typedef {object} Draft
 * @property {string} verdict "none" withdraws one
 * @property {string} reason
 * @property {"new" | "exported" | "changed"} state the last is for a change since an export
 */

const VERDICTS = [["real-error", "Real error"], ["harmless", "Harmless"], ["unsure", "Unsure"]];
const EXPORT_NAME = "wheeltap-verdicts.csv";
// Local files may share one storage, and a verdict belongs to the inputs on which it was given.
const STORAGE_KEY = `wheeltap verdicts ${run.inputs.map((input) => input.sha256).join(" ")}`;

/** @type {Map<string, Draft>} */
let drafts = new Map();
let draftsKept = true;

function loadDrafts() {
  try {
    drafts = new Map(JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "[]"));
  } catch {
    draftsKept = false;
  }
}

function storeDrafts() {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify([...drafts]));
    draftsKept = true;
  } catch {
    draftsKept = false;
  }
  showDrafts();
}

/**
 * Its own verdict, as given here or else in the run.
 * @param {Reviewed} item
 */
function rulingOn(item) {
  return drafts.get(item.id) ?? { verdict: item.verdict ?? "none", reason: item.reason ?? "" };
}

/** @param {Reviewed} item @param {string} verdict @param {string} reason */
function giveVerdict(item, verdict, reason) {
  const known = (drafts.get(item.id)?.state ?? "new") !== "new";
  const asInRun = verdict === (item.verdict ?? "none") && (verdict === "none" || reason === (item.reason ?? ""));
  if (asInRun && !known) drafts.delete(item.id);
  else drafts.set(item.id, { verdict, reason, state: known ? "changed" : "new" });
  storeDrafts();
}

/** @type {WeakMap<Element, () => void>} what brings each set of buttons up to date */
const verdictPainters = new WeakMap();

/** @param {Group} group @param {Survivor} [survivor] without one, the buttons are the group's */
function verdictButtons(group, survivor) {
  const item = survivor ?? group;
  const reason = h("input", { type: "text", placeholder: "Reason", "aria-label": `Reason for ${item.id}` });
  const inherited = h("span", "note");
  const buttons = VERDICTS.map(([value, label]) => button({ value }, label,
    () => giveVerdict(item, rulingOn(item).verdict === value ? "none" : value, reason.value)));
  const box = h("div", { class: "verdict", role: "group", "aria-label": `Verdict on ${item.id}`, "data-id": item.id },
    h("div", "choices", buttons), reason, inherited);
  const paint = () => {
    const ruling = rulingOn(item), above = rulingOn(group).verdict;
    for (const each of buttons) each.setAttribute("aria-pressed", String(each.value === ruling.verdict));
    reason.hidden = ruling.verdict === "none";
    if (!reason.hidden && reason.value !== ruling.reason) reason.value = ruling.reason;
    inherited.textContent = ruling.verdict === "none" && above !== "none" ? `${above}, as its group` : "";
  };
  reason.addEventListener("input", () => giveVerdict(item, rulingOn(item).verdict, reason.value));
  verdictPainters.set(box, paint);
  paint();
  return box;
}

/**
 * For paper.
 * @param {Reviewed} item
 */
function verdictText(item) {
  const { verdict, reason } = rulingOn(item);
  return h("span", "", verdict !== "none" && [h("b", "", verdict), reason && `: ${reason}`],
    drafts.has(item.id) && ` (${verdict === "none" ? "withdrawn" : "given"} on this page, and not part of the run)`);
}

/**
 * What the verdict file keeps, as `review_record` makes it.
 * @param {Group} group @param {Survivor} [survivor]
 */
function verdictRecord(group, survivor) {
  const { id, dataset } = survivor ?? group;
  const edits = (survivor ?? group.example)?.edits
    .map(({ column, key, before, after }) => ({ column, key, before, after }));
  const record = { id, about: group.sentence, dataset, edits,
    ...(!survivor && { count: group.count, data: group.data }) };
  // The importer tidies blanks in a field, which would change a name that has unusual ones.
  return JSON.stringify(record).replace(/[^!-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/**
 * The apostrophe keeps a spreadsheet from taking it for a formula.
 * @param {string} text
 */
function csvField(text) {
  return `"${text.trim().replace(/^[=+\-@']/, "'$&").replaceAll('"', '""')}"`;
}

/** The drafts on what this page lists. Another run of the same inputs may have left more. */
function listedDrafts() {
  return !drafts.size ? [] : run.groups.flatMap((group) => [undefined, ...membersOf(group)].flatMap((survivor) => {
    const { id } = survivor ?? group, draft = drafts.get(id);
    return draft ? [{ id, draft, group, survivor }] : [];
  }));
}

function exportVerdicts() {
  const listed = listedDrafts();
  const rows = listed.map(({ id, draft, group, survivor }) =>
    [id, draft.verdict, draft.reason, group.sentence, verdictRecord(group, survivor)]);
  const lines = [["id", "verdict", "reason", "what", "record"], ...rows].map((row) => `${row.map(csvField)}\r\n`);
  const href = URL.createObjectURL(new Blob(["\ufeff", ...lines], { type: "text/csv" }));
  h("a", { href, download: EXPORT_NAME }).click();
  for (const { draft } of listed) draft.state = "exported";
  storeDrafts();
}

function unexportedCount() {
  return listedDrafts().filter(({ draft }) => draft.state !== "exported").length;
}

const exportStatus = h("span", { role: "status" });
const exportBar = h("aside", { class: "export", "aria-label": "Verdicts to export", hidden: "" }, exportStatus,
  button({ id: "export" }, "Export verdicts", exportVerdicts));

function showDrafts() {
  const given = listedDrafts().length, waiting = unexportedCount();
  exportBar.hidden = !given;
  refill(exportStatus, waiting
    ? [h("b", "", `${counted(waiting, "verdict")} not yet exported.`),
      !draftsKept && " This browser does not keep them over a reload."]
    : [`${counted(given, "verdict")} exported. Next: `, h("code", "", `wheeltap review --import ${EXPORT_NAME}`)]);
  for (const box of document.querySelectorAll(".verdict")) verdictPainters.get(box)?.();
}

function startVerdicts() {
  loadDrafts();
  document.body.append(exportBar);
  showDrafts();
  addEventListener("storage", ({ key }) => {
    if (key !== STORAGE_KEY || !draftsKept) return;
    loadDrafts();
    showDrafts();
  });
  addEventListener("beforeunload", (event) => {
    if (!unexportedCount()) return;
    event.preventDefault();
    event.returnValue = "unexported";
  });
}

/** The verdicts that the run read from the verdict file. */
function verdictsView() {
  /** @type {Record<string, Tone>} */
  const tones = { open: "bad", stale: "poor", detected: "good" };
  const harmless = run.exact.filter((row) => row.without_harmless);
  return [
    heading("Verdicts", "Those on file at the time of the run. An open one is a real error that no rule detects. " +
      "A stale one was given on what has since changed, and has no effect."),
    card("", table(["Id", "Verdict", "Status", "About", "Reason"], run.verdicts.map((ruling) => [
      h("span", "name unbroken", ruling.id), h("span", "unbroken", ruling.verdict),
      [badge(own(tones, ruling.status) ?? "plain", ruling.status), ruling.detected_by?.length ? " by " : "",
        ...commas((ruling.detected_by ?? []).map((name) => nameLink("rule", name)))],
      ruling.about, ruling.reason]))),
    harmless.length > 0 && card("Ratings that harmless survivors change",
      table(["Column", "Kind", "#Harmless", "With them", "Without"], harmless.map((row) => [
        nameLink("column", row.column), row.kind, number(row.harmless ?? 0), ratingChip(row),
        ratingChip(row.without_harmless, row.estimated !== undefined)]))),
  ];
}
