// Numbers and places as text, in the forms that the terminal has.

const NUMBERS = new Intl.NumberFormat("en-GB");

/** @param {number} count @param {boolean} [estimated] */
function number(count, estimated) {
  return (estimated ? "≈" : "") + NUMBERS.format(count);
}

/** @param {number} count @param {string} noun @param {boolean} [estimated] */
function counted(count, noun, estimated) {
  return `${number(count, estimated)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Rounded down, so that only the whole is 100%.
 * @param {number} ratio
 */
function percent(ratio) {
  if (ratio <= 0 || ratio >= 1) return ratio <= 0 ? "0%" : "100%";
  const tenths = Math.min(Math.floor(ratio * 1000 + 1e-9), 999);
  return tenths < 1 ? "<0.1%" : `${(tenths / 10).toFixed(1)}%`;
}

/**
 * A threshold or a target, which is given and not measured.
 * @param {number} ratio
 */
function givenPercent(ratio) {
  return `${Number((100 * ratio).toPrecision(12))}%`;
}

/**
 * Rounded outwards.
 * @param {number[]} interval
 */
function intervalText([low, high]) {
  return `${Math.floor(100 * low)}–${Math.ceil(100 * high)}%`;
}

/** @param {Place | null | undefined} place */
function placeText(place) {
  return place ? `${place.file}:${place.line}${place.column ? `:${place.column}` : ""}` : "";
}

/**
 * Whether the text has each word of the query, in any case.
 * @param {string} text @param {string | null} query
 */
function matches(text, query) {
  const lower = text.toLowerCase();
  return (query ?? "").toLowerCase().split(/\s+/).every((word) => lower.includes(word));
}
