"use strict";
// The run, and the indexes into it that several views share.

/** @type {Run} */
const run = {
  inputs: [], columns: [], exact: [], sampled: [], datasets: [], contracts: [], not_run: [], examples: [],
  groups: [], survivors: [], verdicts: [], histories: [], mutants: [], tests: [], sources: [], omissions: [],
  by_file: [], by_unit: [], by_operator: [], headers: [], partial: [],
  ...JSON.parse(document.getElementById("run")?.textContent ?? "{}"),
};

const KINDS = ["replace", "add", "remove", "swap", "exclude", "insert"];

/**
 * @template T, K
 * @param {Iterable<T>} items @param {(item: T) => K} keyOf
 * @returns {Map<K, T[]>} in the order in which the keys first appear
 */
function groupBy(items, keyOf) {
  /** @type {Map<K, T[]>} */
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** @template T @param {T[]} items @param {number} size */
function batches(items, size) {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}

/** @template T @param {T[]} items @param {(item: T) => number} numberOf */
function sum(items, numberOf) {
  return items.reduce((total, item) => total + numberOf(item), 0);
}

/**
 * Users choose the keys, and a rule may well be called `constructor`.
 * @template T @param {Record<string, T> | undefined} record @param {string} key
 */
function own(record, key) {
  return record && Object.prototype.hasOwnProperty.call(record, key) ? record[key] : undefined;
}

const exactByColumn = groupBy(run.exact, (row) => row.column);
const sampledByColumn = groupBy(run.sampled, (row) => row.column);
const contractsByRule = groupBy(run.contracts, (contract) => contract.rule);
const unboundByRule = groupBy(run.not_run, (rule) => rule.name);
const contributions = new Map(run.diagnosis?.rules.map((rule) => [rule.name, rule]));
const readings = groupBy(
  run.exact.flatMap((row) => Object.keys(row.by_rule ?? {}).map((name) => ({ name, row }))),
  (reading) => reading.name);

/** @type {Rule[]} An older run of `mine` names its rules only in its rows. */
const ratedRules = run.rules ?? [...readings.keys()].map((name) => ({ name }));
/** @type {Rule[]} */
const allRules = [
  ...ratedRules,
  ...[...unboundByRule.keys()].filter((name) => !ratedRules.some((rule) => rule.name === name))
    .map((name) => ({ name })),
];

/**
 * The exact rows of the columns that a rule reads.
 * @param {string} name
 */
function rowsReadBy(name) {
  return (readings.get(name) ?? []).map((reading) => reading.row);
}
