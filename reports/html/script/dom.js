// Makes elements, and the widgets that views share. A string only ever becomes a text node or an attribute.

/**
 * @typedef {Node | string | false | null | undefined} Part
 * @typedef {Part | Part[] | Part[][]} Child
 * @typedef {string | Record<string, string | number | undefined>} Attributes a string is the class
 * @typedef {"good" | "fair" | "poor" | "bad" | "plain"} Tone
 */

/** @template {Element} E @param {E} element @param {Attributes} attributes @param {Child[]} children */
function fill(element, attributes, children) {
  const named = typeof attributes === "string" ? { class: attributes || undefined } : attributes;
  for (const [name, value] of Object.entries(named))
    if (value !== undefined) element.setAttribute(name, String(value));
  for (const child of children.flat(2)) if (child) element.append(child);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag @param {Attributes} attributes @param {Child[]} children
 */
function h(tag, attributes = "", ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Attributes} attributes @param {Child[]} children */
function svg(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {Element} element @param {Child[]} children */
function refill(element, ...children) {
  element.replaceChildren();
  fill(element, "", children);
}

/**
 * The policy forbids style attributes.
 * @param {HTMLElement} element @param {Record<string, number>} shares
 */
function sized(element, shares) {
  for (const [name, share] of Object.entries(shares)) element.style.setProperty(name, `${100 * share}%`);
  return element;
}

/** @param {string} view @param {Record<string, string> | URLSearchParams} [query] */
function address(view, query) {
  const text = String(new URLSearchParams(query));
  return `#${view}${text ? "?" : ""}${text}`;
}

/** @param {string} view @param {Record<string, string>} query @param {Child[]} children */
function link(view, query, ...children) {
  return h("a", { href: address(view, query) }, ...children);
}

/** @param {"rule" | "column"} view @param {string} name */
function nameLink(view, name) {
  return fill(link(view, { name }, name), "name", []);
}

/** @param {Part[]} parts */
function commas(parts) {
  return parts.flatMap((part, i) => (i ? [", ", part] : [part]));
}

/** @param {Attributes} attributes @param {Child} label @param {() => void} action */
function button(attributes, label, action) {
  const element = h("button", attributes, label);
  element.addEventListener("click", action);
  return element;
}

/** @param {Tone} tone @param {string} text */
function badge(tone, text) {
  return h("span", `badge ${tone}`, text);
}

/** @param {Child[]} children */
function note(...children) {
  return h("p", "note", ...children);
}

/** @param {number} ratio */
function meter(ratio) {
  return h("span", { class: "meter", "aria-hidden": "true" }, sized(h("span"), { width: ratio }));
}

/** @param {string} title @param {Child[]} lead */
function heading(title, ...lead) {
  return h("header", "title", h("h1", { tabindex: -1 }, title), lead.length > 0 && h("p", "", ...lead));
}

/** @param {string} title @param {Child[]} children */
function card(title, ...children) {
  return h("section", "card", title && h("h2", "", title), ...children);
}

/** @param {string} label @param {string} figure @param {Child[]} details */
function tile(label, figure, ...details) {
  return h("div", "tile", h("div", "label", label), h("div", "figure", figure), h("div", "note", ...details));
}

/** @param {[string, Child][]} pairs those without a value are left out */
function facts(pairs) {
  return h("dl", "facts", pairs.filter(([, value]) => value)
    .map(([name, value]) => [h("dt", "", name), h("dd", "", value)]));
}

/** @param {string[]} heads one that starts with # is of numbers @param {Child[][]} rows */
function table(heads, rows) {
  const classes = heads.map((head) => (head.startsWith("#") ? "number" : undefined));
  return h("div", "scroller", h("table", "",
    h("thead", "", h("tr", "", heads.map((head, i) =>
      h("th", { scope: "col", class: classes[i] }, head.replace(/^#/, ""))))),
    h("tbody", "", rows.map((cells) => h("tr", "", cells.map((cell, i) => h("td", classes[i], cell)))))));
}

/** @param {[Tone, string, Child][]} findings each with a word or two for its badge */
function findingList(findings) {
  return findings.length > 0 && h("ul", "findings",
    findings.map(([tone, label, text]) => h("li", "", badge(tone, label), h("span", "", text))));
}

/**
 * Its content is made when it is first opened.
 * @param {Child} summary @param {() => Child} content
 */
function disclosure(summary, content) {
  const details = h("details", "", h("summary", "", summary));
  details.addEventListener("toggle", () => fill(details, "", [content()]), { once: true });
  return details;
}

/** @typedef {{name: string, label: string, choices?: string[][]}} Filter a search box, unless it has choices */

/**
 * A bar of filters over what `draw` makes. They live in the address, so a reload or Back keeps them.
 * @param {string} view @param {URLSearchParams} query @param {(Filter | false)[]} filters
 * @param {() => Child} draw
 */
function filtered(view, query, filters, draw) {
  const results = h("div", "results", draw());
  const controls = filters.map((filter) => {
    if (!filter) return null;
    const { name, label, choices } = filter;
    const control = choices
      ? h("select", { name }, choices.map(([value, text]) => h("option", { value }, text ?? value)))
      : h("input", { name, type: "search", placeholder: "Press / to search", autocomplete: "off" });
    control.value = query.get(name) ?? "";
    control.addEventListener("input", () => {
      if (control.value) query.set(name, control.value);
      else query.delete(name);
      history.replaceState(null, "", address(view, query));
      refill(results, draw());
    });
    return h("label", choices ? "" : "wide", h("span", "", label), control);
  });
  return [h("div", { class: "filters", role: "search" }, controls), results];
}

/**
 * Draws one page of a long list at a time.
 * @template T @param {T[]} items @param {number} size @param {(items: T[]) => Child} draw
 */
function paged(items, size, draw) {
  const box = h("div", { class: "pages", tabindex: -1 });
  const turn = (/** @type {number} */ first) => {
    const end = Math.min(first + size, items.length);
    const step = (/** @type {string} */ label, /** @type {number} */ to) =>
      button({ disabled: to < 0 || to >= items.length ? "" : undefined }, label, () => {
        turn(to);
        box.focus({ preventScroll: true });
        box.scrollIntoView();
      });
    refill(box, draw(items.slice(first, end)), items.length > size && h("div", "pager",
      step("Previous", first - size), `${number(first + 1)}–${number(end)} of ${number(items.length)}`,
      step("Next", first + size)));
  };
  turn(0);
  return box;
}
