// The parts of the live page that show the status. Each gives the contents of its panel, or nothing if it has nothing to say.
import { clockTime, element, flag, format, note, shorten, symbol, table } from './dom.js';

/**
 * @typedef {Record<string, number>} Counts
 * @typedef {{ name: string, accepted: number, rejected: number, dropped: number, rejected_by_reason: Counts,
 *   dropped_by_reason: Counts }} Trials
 * @typedef {{ box: string, received: number, unmatched: number, waiting: number, conditions: Trials[],
 *   rejected_by_channel: Counts, repaired_by_channel: Counts, from_markers: boolean }} Account
 * @typedef {{ box: string, wanted: string, stream: string | null, connected: boolean, channels: number | null, rate: number | null,
 *   measured_rate: number | null, samples: number, gaps: number, clock_offset: number, lag: number | null,
 *   silence: number | null, silent: boolean }} Source
 * @typedef {{ box: string, kind: string, unit: string, condition: string, n: number, score: number | null, sme: number | null,
 *   target_sme: number | null, trials_needed: number | null, doubt: string | null }} Measure
 * @typedef {{ name: string, type: string, inputs: { from: string, count: number }[], has_averages: boolean, lost_results: number,
 *   failure: string | null, codes: Counts | null, has_signal: boolean, channels: number | null, notes: string[], held: number,
 *   holds_at_most: number, calibrating: boolean }} Box
 * @typedef {{ started: string, resets: number, sources: Source[], accounts: Account[], measures: Measure[], boxes: Box[],
 *   warnings: { time: string, level: string, message: string }[], retuning: import('./retuning.js').Progress | null,
 *   unwritable: { path: string, seconds: number }[] }} Status
 */

const MOST_BARS = 6, MOST_CODES = 20, LONGEST_CODE = 60;

/** @param {Counts[]} counts @returns {[string, number][]} Their sums, largest first. */
export function ranked(...counts) {
  const sums = new Map();
  for (const [name, count] of counts.flatMap(Object.entries)) sums.set(name, (sums.get(name) ?? 0) + count);
  return [...sums].sort((a, b) => b[1] - a[1]);
}

/** @param {string} heading @param {[string, number][]} counts */
function bars(heading, counts) {
  const max = counts.reduce((sum, [, count]) => sum + count, 0);
  const rows = counts.slice(0, MOST_BARS).map(([name, value]) => [name, element('progress', { max, value, ariaHidden: 'true' }), value]);
  return counts.length === 0 ? [] : [
    element('div', { className: 'bars' }, table([heading, '', 'Epochs'], rows)),
    counts.length > MOST_BARS && note(`and ${counts.length - MOST_BARS} more`),
  ];
}

/** Boxes that have had the same trials, such as an average and a measure beside it, share one entry. @param {Account[]} accounts */
const merged = accounts => [...Map.groupBy(accounts, account => JSON.stringify({ ...account, box: '' })).values()]
  .map(same => ({ ...same[0], box: same.map(account => account.box).join(', ') }));

/** @param {Status} status */
export const trials = ({ accounts, resets }) => merged(accounts).flatMap((account, _, all) => [
  all.length > 1 && element('h3', {}, account.box),
  account.conditions.length > 0 && table(
    ['Condition', 'Accepted', 'Rejected', 'Dropped'],
    account.conditions.map(({ name, accepted, rejected, dropped }) => [name, element('strong', {}, String(accepted)), rejected, dropped])),
  note(`${account.received} received${resets > 0 ? ' since the reset' : ''}, ${account.unmatched} unmatched, ${account.waiting} waiting`),
]);

/** @param {Status} status */
export const losses = ({ accounts }) => merged(accounts).flatMap((account, _, all) => {
  const { box, conditions, rejected_by_channel, repaired_by_channel } = account;
  const parts = [
    ...bars('Rejected for', ranked(...conditions.map(condition => condition.rejected_by_reason))),
    ...bars('Worst channel', ranked(rejected_by_channel)),
    ...bars('Dropped for', ranked(...conditions.map(condition => condition.dropped_by_reason))),
    ...bars('Repaired', ranked(repaired_by_channel)),
  ];
  return parts.length > 0 && all.length > 1 ? [element('h3', {}, box), ...parts] : parts;
});

/** @param {Status} status */
export const measures = status => [...new Set(status.measures.map(measure => measure.box))].flatMap(box => {
  const rows = status.measures.filter(measure => measure.box === box);
  const [{ kind, unit }] = rows;
  const hasTarget = rows.some(row => row.target_sme !== null);
  return [
    element('h3', {}, `${box}: ${kind.replaceAll('_', ' ')} (${symbol(unit)})`),
    table(
      ['Condition', 'Score', 'SME', ...(hasTarget ? ['Target', 'Trials needed'] : [])],
      rows.map(({ condition, score, sme, target_sme, trials_needed, doubt }) => {
        const needed = trials_needed === 0 ? flag('good', '✓ met') : trials_needed;
        return [condition, score, sme, ...(hasTarget ? [target_sme, doubt ? flag('bad', `▲ ${doubt}`) : needed] : [])];
      })),
  ];
});

/** @param {Source} source */
function health({ connected, channels, rate, measured_rate, samples, gaps, clock_offset, lag, silent }) {
  const flow = rate
    ? [`${channels} channels`, `${measured_rate?.toFixed(2) ?? '–'} Hz measured of ${format(rate, 6)}`, `${gaps} gaps`]
    : [`${samples} samples`];
  const delay = connected && !silent && lag !== null
    && (lag < -1 ? `stamps ${(-lag).toFixed(0)} s ahead` : `lag ${Math.round(1000 * lag)} ms`);
  return [...flow, `clock offset ${Math.round(1e4 * clock_offset) / 10} ms`, delay].filter(Boolean).join(', ');
}

/** @param {Box} box */
function codesSeen({ name, codes }) {
  const all = ranked(codes ?? {});
  const shown = all.slice(0, MOST_CODES)
    .map(([code, count]) => element('li', {}, element('code', {}, shorten(code, LONGEST_CODE)), ` × ${count}`));
  return element('ul', { className: 'codes' },
    element('li', {}, `Codes at ${name}:`), ...shown,
    all.length === 0 && element('li', {}, 'none yet'),
    all.length > MOST_CODES && element('li', {}, `and ${all.length - MOST_CODES} more`));
}

/** @param {Status} status */
export const streams = ({ sources, boxes }) => [
  ...sources.flatMap(source => [
    element('h3', { className: 'split' },
      element('span', {}, source.stream === null ? source.box : `${source.box}: ${source.stream}`),
      source.silent ? flag('bad', `✕ silent for ${Math.floor(source.silence ?? 0)} s`)
        : source.connected ? flag('good', '✓ connected') : flag('bad', source.stream === null ? '… searching' : '✕ lost')),
    note(source.stream === null ? `Looking for a stream with ${source.wanted}` : health(source)),
  ]),
  ...boxes.filter(box => box.codes).map(codesSeen),
];

/** What the boxes have found or done, and what they hold back. @param {Status} status */
export const notes = ({ boxes }) => boxes.flatMap(({ name, notes, held, holds_at_most, calibrating }) => [
  calibrating && `Holds the signal back while it calibrates, for up to ${format(holds_at_most)} s. No trial is lost.`,
  !calibrating && held > 0 && `Delays the signal by up to ${format(holds_at_most)} s.`,
  ...notes.toReversed(),
].filter(Boolean).map(text => element('p', {}, element('strong', {}, `${name}: `), text)));

/** @param {Status} status */
export const warnings = ({ warnings, boxes }) => [
  ...boxes.filter(box => box.failure).map(box => element('p', {}, flag('bad', `${box.name} has stopped: ${box.failure}`))),
  ...boxes.filter(box => box.lost_results).map(box => element('p', {}, flag('bad', `${box.name} has lost ${box.lost_results} results`))),
  ...warnings.map(({ time, message }) => element('p', {}, element('time', {}, clockTime(time)), ` ${message}`)),
];
