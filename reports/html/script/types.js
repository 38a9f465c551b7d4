// The run document as payload.c hands it over, for the type checker alone. docs/scripting.md explains the fields.

/**
 * @typedef {{file: string, line: number, column?: number}} Place
 * @typedef {{name: string, path?: string | null, read?: boolean}} Column
 * @typedef {{rating: string, ratio: number | null, interval?: number[], estimated?: number}} Rated
 * @typedef {Rated & {column: string, kind: string}} Rating
 * @typedef {Rating & {mutants: number, detected: number, by_rule?: Record<string, number>, stopped?: string,
 *     harmless?: number, without_harmless?: Rated}} Row
 * @typedef {{name: string, exact: Row[], sampled: Row[]}} Figures
 * @typedef {{name: string, for?: string | null, holds?: string | null, formula?: string, report?: string | null,
 *     place?: Place | null, violations?: number, reads_subject?: boolean, ratings?: Rating[]}} Rule
 * @typedef {{rule: string, column: string, kind: string, expected: string, actual: string,
 *     ratio: number | null, verdict: string}} Contract
 * @typedef {{name: string, unbound: string[], dataset?: string}} Unbound
 */

/**
 * @typedef {{name: string, status: string, detected: number, alone: number, equal_to: string[],
 *     subsumed_by: string[], guard_never_true: boolean, drawn: boolean}} Contribution
 * @typedef {{column: string, rules: string[], blind_to: string, faults: number, detected: number,
 *     drawn: boolean}} Side
 * @typedef {{drawn: boolean, rules: Contribution[], one_sided: Side[],
 *     applicability: {falls: number, passed: boolean}}} Diagnosis
 * @typedef {{rules: number, ratio: number, low: number, high: number}} Point
 * @typedef {{rules: number, detecting: number, fewest: number, drawn: boolean, outlook: string, curve?: Point[],
 *     forecast?: Point[], ceiling?: number, needed?: Record<"rules" | "low" | "high", number | null>}} Pool
 * @typedef {{target: number, overall: Pool}} Effort
 */

/**
 * @typedef {{column: string, key: string, before: string[], after: string[], place?: Place | null}} Edit
 * @typedef {{dataset: string, column: string, kind: string, edits: Edit[]}} Example
 * @typedef {{id: string, kind: string, verdict?: string | null, reason?: string, dataset?: string}} Reviewed
 * @typedef {Reviewed & {group: string, edits: Edit[], rows: {key: string, header: number}[], passed?: string[],
 *     near_miss?: boolean, mutator?: string | null}} Survivor
 * @typedef {Reviewed & {sentence: string, compound: boolean, count: number, unreviewed: number, harmless: number,
 *     data?: Record<string, string>, example: Survivor | null}} Group
 * @typedef {{id: string, verdict: string, reason: string, about?: string, status: string,
 *     detected_by?: string[]}} Ruling
 * @typedef {{name: string, input: boolean, numeric: boolean, spans: [number, number, string][]}} Signal
 * @typedef {{dataset?: string | null, from: number, to: number, signals: Signal[]}} Timeline
 */

/**
 * @typedef {{line: number, column: number}} Position
 * @typedef {{file: string, start: Position, end: Position, replacement: string}} Splice
 * @typedef {{id: string, fate: string, operator: string, unit: string, description: string, place?: Place | null,
 *     killed_by?: number[], splices?: Splice[], edits?: Edit[], proof?: string, remark?: string,
 *     compound?: boolean, killing_test?: Step[]}} Mutant
 * @typedef {{input?: string | Record<string, string>, output?: string | Record<string, string>, decisive?: string[],
 *     reset?: boolean, failure?: string}} Step
 * @typedef {{counted: number, detected: number[], mean: number, deviation: number}} Seeds
 * @typedef {"killed" | "crashed" | "timed_out" | "survived" | "unreached" | "equivalent" | "unbuilt"} Fate
 * @typedef {Record<Fate | "mutants" | "counted" | "detected", number> & {name?: string, file?: string,
 *     against?: boolean}} Score
 */

/**
 * Lists that every view may rely on, as run.js fills in those that a run lacks.
 * @typedef {object} Lists
 * @property {{path: string, sha256: string}[]} inputs
 * @property {Column[]} columns
 * @property {Row[]} exact
 * @property {Row[]} sampled
 * @property {Figures[]} datasets
 * @property {Contract[]} contracts
 * @property {Unbound[]} not_run
 * @property {Example[]} examples
 * @property {Group[]} groups
 * @property {Survivor[]} survivors
 * @property {Ruling[]} verdicts
 * @property {Timeline[]} histories
 * @property {Mutant[]} mutants
 * @property {string[]} partial
 * @property {string[]} tests
 * @property {{file: string, text: string}[]} sources
 * @property {{place: Place | null, reason: string}[]} omissions
 * @property {Score[]} by_file
 * @property {Score[]} by_unit
 * @property {Score[]} by_operator
 * @property {string[][]} headers
 */

/**
 * @typedef {Lists & {command: string, version?: string, seed?: number, thresholds?: number[], rules?: Rule[],
 *     diagnosis?: Diagnosis, effort?: Effort, mutators?: unknown[], library?: string, verified?: number,
 *     searched?: number, confirmed?: number, unconfirmed?: number, verdict_file?: string,
 *     min_score?: {percent: number, met: boolean}, language?: string | null, matrix?: boolean, total?: Score,
 *     compound?: Score, seeds?: Seeds, build?: string | null, suite?: Record<string, unknown> | null,
 *     cells: Record<string, Record<string, Record<string, string[]>>>}} Run
 */
