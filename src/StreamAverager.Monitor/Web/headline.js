// The line at the top. It answers in words: is the signal good, are trials arriving, and are there enough?
import { element, flag, format, shorten } from './dom.js';
import { STATES, isFaulty } from './electrodes.js';
import { ranked } from './panels.js';
import { isLost } from './single-trials.js';

/**
 * @typedef {import('./panels.js').Status} Status
 * @typedef {import('./electrodes.js').Electrode} Electrode
 * @typedef {import('./single-trials.js').Trials} Trials
 * @typedef {import('./single-trials.js').Trial} Trial
 */

const MOST_NAMED = 3, LONGEST_NAME = 16, RECENT = 20, FEWEST_TO_JUDGE = 5, MOST_LOST = 0.3, ENOUGH_KEPT = 0.8, QUIET_SECONDS = 15;

/** @param {string} text */
const good = text => flag('good', `✓ ${text}`);
/** @param {string} text */
const bad = text => flag('bad', `✕ ${text}`);
/** @param {string} text */
const open = text => element('span', {}, `… ${text}`);

/** @param {string} name */
const brief = name => shorten(name, LONGEST_NAME);

/** @param {string[]} items */
const some = items => items.slice(0, MOST_NAMED).join(', ') + (items.length > MOST_NAMED ? ` and ${items.length - MOST_NAMED} more` : '');

/** @param {number} seconds */
export const duration = seconds => (seconds < 120 ? `${Math.floor(seconds)} s` : `${Math.floor(seconds / 60)} min`);

/** @param {Status} status @param {Electrode[]} electrodes */
function signal({ sources, boxes }, electrodes) {
  const missing = sources.find(source => !source.connected && !boxes.find(box => box.name === source.box)?.codes);
  if (missing) return bad(missing.stream === null ? 'No signal has been found' : `The signal ${brief(missing.stream)} is lost`);
  const silent = sources.find(source => source.silent);
  if (silent) return bad(`The signal has been silent for ${duration(silent.silence ?? 0)}`);

  const faulty = electrodes.filter(isFaulty);
  if (faulty.length > MOST_NAMED) return bad(`${faulty.length} electrodes are bad: ${some(faulty.map(({ label }) => brief(label)))}`);
  if (faulty.length > 0) return bad(faulty.map(({ label, state }) => `${brief(label)} is ${STATES[state]}`).join(', '));
  if (electrodes.length === 0) return good('The signal is arriving');
  return electrodes.every(({ judged }) => judged) ? good('The signal is good') : open('Checking the electrodes');
}

/**
 * A good electrode is never blamed: as the worst of a trial, it is merely the first to pass a tight limit.
 * @param {Trial[]} lost @param {Trials} trials @param {Electrode[]} electrodes
 */
function cause(lost, { limits }, electrodes) {
  const [[reason]] = ranked(...lost.map(trial => ({ [trial.reason ?? trial.fate]: 1 })));
  const sound = new Set(electrodes.filter(electrode => !isFaulty(electrode)).map(({ label }) => label));
  const blamed = lost.flatMap(({ channel }) => (channel === null || sound.size === 0 || sound.has(channel) ? [] : [channel]));
  if (blamed.length > lost.length / 2) return ` because of ${some([...new Set(blamed)].map(brief))}`;

  const limit = limits.find(({ key }) => key.endsWith(`.${reason}`));
  const better = limit?.others.filter(({ kept }) => kept > limit.kept && kept >= ENOUGH_KEPT * limit.trials)
    .sort((a, b) => Math.abs(a.value - limit.value) - Math.abs(b.value - limit.value))[0];
  return limit && better
    ? `. Is ${reason} ${format(limit.value)} too tight? ${format(better.value)} would keep ${Math.floor(100 * better.kept / limit.trials)}%`
    : ` for ${reason}`;
}

/** @param {Status} status @param {Electrode[]} electrodes @param {Trials | undefined} trials @param {number | null} age */
function arrivals({ sources, boxes, accounts }, electrodes, trials, age) {
  const account = accounts.find(({ box }) => box === trials?.box);
  if (!account || !trials) return null;
  const missing = sources.find(source => !source.connected && boxes.find(box => box.name === source.box)?.codes);
  if (missing) return bad(missing.stream === null ? 'No marker stream has been found' : 'The marker stream is lost');
  const holder = boxes.find(box => box.calibrating);
  if (holder) {
    const sofar = `${Math.floor(Math.min(holder.held, holder.holds_at_most))} of ${format(holder.holds_at_most)} s`;
    return open(`‘${brief(holder.name)}’ holds the signal back while it calibrates (${sofar}); trials waiting: ${account.waiting}`);
  }

  const recent = trials.trials.slice(-RECENT), lost = recent.filter(isLost);
  if (recent.length === 0 && account.waiting > 0) return open('The first trial waits for its samples');
  if (recent.length === 0 && account.unmatched > 0 && account.unmatched === account.received) {
    return bad(`None of ${account.received} markers matches a condition`);
  }
  if (recent.length === 0 || age === null) return open('Waiting for a trial');
  if (recent.length >= FEWEST_TO_JUDGE && lost.length > MOST_LOST * recent.length) {
    const fate = lost.every(trial => trial.fate === lost[0].fate) ? lost[0].fate : 'lost';
    return bad(`${lost.length} of the last ${recent.length} trials were ${fate}${cause(lost, trials, electrodes)}`);
  }
  if (age > QUIET_SECONDS) return open(`No trial for ${duration(age)}`);
  const kept = recent.length - lost.length;
  return (kept > 0 ? good : open)(`Trials are arriving: ${kept} of the last ${recent.length} kept`);
}

/** Only a measure with a target can tell. @param {Status} status */
function sufficiency({ measures, accounts }) {
  const aims = measures.filter(measure => measure.target_sme !== null);
  const short = aims.filter(aim => aim.trials_needed !== 0);
  if (aims.length > 0 && short.length === 0) return good('There are enough');
  if (aims.length > 0) {
    const known = short.filter(aim => aim.trials_needed !== null).sort((a, b) => (b.trials_needed ?? 0) - (a.trials_needed ?? 0));
    const needs = known.map(aim => `${format(Math.ceil(aim.trials_needed ?? 0))} more of ${brief(aim.condition)}`);
    return open(known.length > 0 ? `Not enough yet: about ${some(needs)}` : 'Not enough yet');
  }
  const fewest = accounts[0]?.conditions.toSorted((a, b) => a.accepted - b.accepted)[0];
  return fewest && open(`Enough? No target is set; ‘${brief(fewest.name)}’ has ${fewest.accepted}`);
}

/** @param {Status} status @param {Electrode[]} electrodes @param {Trials | undefined} trials @param {number | null} age */
export const headline = (status, electrodes, trials, age) =>
  [signal(status, electrodes), arrivals(status, electrodes, trials, age), sufficiency(status)];

/** What stands beside the page's name: the worst that is wrong with the node itself. @param {Status} status */
export function condition({ sources, boxes, unwritable }) {
  const missing = sources.filter(source => !source.connected).map(source => source.box);
  const unwritten = unwritable.find(file => file.seconds > 5), silent = sources.find(source => source.silent);
  if (boxes.some(box => box.failure)) return bad('A box has stopped');
  if (unwritten) return bad(`${unwritten.path} has been unwritable for ${duration(unwritten.seconds)}. Is the disk full?`);
  if (missing.length > 0) return flag('bad', `… Waiting for ${missing.join(', ')}`);
  return silent ? bad(`${silent.box} has been silent for ${duration(silent.silence ?? 0)}`) : flag('good', '● Live');
}
