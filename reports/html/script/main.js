// Shows the view that the address names, and all of them on paper.

/**
 * @typedef {object} View
 * @property {string} name
 * @property {(query: URLSearchParams, paper: boolean) => Child[]} draw
 * @property {boolean} offered
 * @property {string} [under] the view whose tab it is found under, if it has none of its own
 */

const OF_RULES = run.command !== "score";
/** @type {View[]} */
const VIEWS = [
  { name: "coverage", draw: coverageView, offered: OF_RULES },
  { name: "column", draw: columnView, offered: OF_RULES, under: "coverage" },
  { name: "rules", draw: rulesView, offered: OF_RULES },
  { name: "rule", draw: ruleView, offered: OF_RULES, under: "rules" },
  { name: "survivors", draw: survivorsView, offered: OF_RULES },
  { name: "verdicts", draw: verdictsView, offered: run.verdicts.length > 0 },
  { name: "effort", draw: effortView, offered: !!run.effort },
  { name: "score", draw: scoreView, offered: !OF_RULES },
  { name: "source", draw: sourceView, offered: run.sources.length > 0 },
  { name: "mutants", draw: mutantsView, offered: !OF_RULES },
  { name: "histories", draw: historiesView, offered: run.histories.length > 0 },
  { name: "record", draw: recordView, offered: true },
].filter((view) => view.offered);
const TABS = VIEWS.filter((view) => !view.under);

/** @param {string} id */
function slot(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** The first file that is scored, the project's folder, or else the first input. */
function subjectName() {
  const parts = (run.by_file[0]?.name || (run.inputs[0]?.path ?? "")).split("/");
  return (parts[parts.length - 1] === "wheeltap.yaml" && parts[parts.length - 2]) || parts[parts.length - 1];
}

function showView() {
  const [name, text] = location.hash.slice(1).split("?");
  const view = VIEWS.find((each) => each.name === name) ?? VIEWS[0];
  const query = new URLSearchParams(text);
  refill(slot("tabs"), TABS.map((tab, i) => h("a", {
    href: address(tab.name), "aria-keyshortcuts": i + 1, title: `Key ${i + 1}`,
    "aria-current": tab.name === (view.under ?? view.name) ? "page" : undefined,
  }, tab.name[0].toUpperCase() + tab.name.slice(1))));
  refill(slot("view"), ...view.draw(query, false));
  const title = slot("view").querySelector("h1");
  document.title = `${title?.textContent} · ${subjectName()} · Wheeltap`;
  const line = slot("view").querySelector(`[data-line="${Number(query.get("line"))}"]`);
  line?.classList.add("sought");
  if (line) line.scrollIntoView({ block: "center" });
  else scrollTo(0, 0);
  if (history.state) scrollTo(0, history.state.top);
  const followed = [...slot("view").querySelectorAll("a")]
    .find((each) => each.getAttribute("href") === history.state?.link);
  return followed ?? line?.querySelector("button") ?? title;
}

/**
 * So that Back returns to the link, however far down the grid it is.
 * @param {MouseEvent} event
 */
function rememberPlace({ target }) {
  const followed = target instanceof Element && target.closest("a");
  if (followed) history.replaceState({ top: scrollY, link: followed.getAttribute("href") }, "");
}

/** @param {KeyboardEvent} event */
function takeShortcut(event) {
  const { key, target } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || (target instanceof Element && target.matches("input, select")))
    return;
  const search = slot("view").querySelector("input[type=search]");
  const tab = TABS[Number(key) - 1];
  if (tab) location.hash = address(tab.name);
  else if (key === "/" && search instanceof HTMLElement) search.focus();
  else return;
  event.preventDefault();
}

function start() {
  const imprint = `Wheeltap ${run.version ?? ""} · ${run.command} · seed ${run.seed ?? "not recorded"}`;
  refill(slot("subject"), `${run.command} · ${subjectName()}`);
  refill(slot("imprint"), imprint, h("span", "keys", `Keys: 1 to ${TABS.length} for the views, / to search`,
    OF_RULES && ", arrows in the grid"));
  if (run.command === "mine") startVerdicts();
  history.scrollRestoration = "manual";
  showView();
  addEventListener("hashchange", () => showView()?.focus({ preventScroll: true }));
  addEventListener("click", rememberPlace);
  addEventListener("keydown", takeShortcut);
  addEventListener("beforeprint", () => refill(slot("paper"),
    TABS.map((tab) => h("section", "chapter", ...tab.draw(new URLSearchParams(), true)))));
  addEventListener("afterprint", () => refill(slot("paper")));
}

start();
