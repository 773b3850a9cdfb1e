// The report of one ERP set, or of a grand average and its sets.
import { extent, unpack, unpackSeries } from './averages.js';
import { clusterSection } from './clusters.js';
import { byId, element, fill, flag, format, labelled, note, section, setOptions, symbol, table } from './dom.js';
import { Explorer } from './explorer.js';
import { ranked } from './panels.js';

/**
 * @typedef {{ condition: string, measure: string, combined: string | null, windows: { start: number, end: number }[],
 *   values: string[] }} Quality
 * @typedef {{ averages: import('./averages.js').Averages, trials: import('./panels.js').Trials[], rejected_percent: number,
 *   quality: Quality[], graph: string | null, overrides: string[], notes: { box: string, text: string }[],
 *   repaired: import('./panels.js').Counts }} ReportedSet
 */

/** @type {Record<string, string>} */
const MEASURES = { asme: 'Analytic SME', baseline_sd: 'Baseline SD', baseline_rms: 'Baseline RMS' };

/** @type {{ sets: ReportedSet[], warnings: string[], warn_rejected: number, test: import('./clusters.js').Test | null }} */
const report = JSON.parse(byId('data').textContent);
const sets = report.sets.map(set => ({ ...set, averages: unpack(set.averages) }));
const members = sets.slice(1);
sets[0].averages.clusters = report.test?.clusters;

const choice = setOptions(element('select', { onchange: show }), sets.map(set => set.averages.name));
const [measure, condition] = [0, 1].map(() => element('select', { onchange: showQuality }));
const [trials, quality, graph] = [0, 1, 2].map(() => element('div'));
const explorer = new Explorer(Object.assign(labelled('Set', choice), { hidden: members.length === 0 }));

/** @param {number} percent */
const rejection = percent => (percent > report.warn_rejected ? flag('bad', `▲ ${percent.toFixed(1)}%`) : `${percent.toFixed(1)}%`);

/** @param {import('./panels.js').Counts} counts */
const reasons = counts => ranked(counts).map(([reason, count]) => `${count} ${reason}`).join(', ') || '0';

/** @param {Quality} entry */
const titleOf = ({ measure, combined }) =>
  (Object.hasOwn(MEASURES, measure) ? MEASURES[measure] : measure) + (combined ? `, ${combined} over the sets` : '');

function membersTable() {
  const names = sets[0].averages.conditions.map(each => each.name);
  const rows = members.map(({ averages, rejected_percent }) => [
    averages.name,
    ...names.map(name => averages.conditions.find(each => each.name === name))
      .map(found => (found?.mean ? found.n : flag('bad', found ? '▲ null bin' : '▲ missing'))),
    rejection(rejected_percent),
  ]);
  return section('Sets', table(['Set', ...names, 'Rejected'], rows),
    note(`Epochs in each average. ▲ marks a condition without epochs, and more than ${report.warn_rejected}% rejected.`));
}

function showQuality() {
  const { averages: { channels, unit }, quality: entries } = sets[choice.selectedIndex];
  setOptions(measure, [...new Set(entries.map(titleOf))], entries.filter(entry => entry.measure === 'asme').map(titleOf)[0]);
  const offered = entries.filter(entry => titleOf(entry) === measure.value);
  const chosen = offered[setOptions(condition, offered.map(entry => entry.condition)).selectedIndex];
  quality.parentElement.hidden = !chosen;
  if (!chosen) return;

  const values = chosen.values.map(unpackSeries);
  const [least, most] = extent(values);
  /** @param {number} value */
  const shaded = value =>
    element('span', { className: 'shaded', style: `--share: ${(value - least) / (most - least) || 0}` }, format(value));
  fill(quality,
    table(
      ['Channel', ...chosen.windows.map(({ start, end }) => `${format(start)} to ${format(end)} s`)],
      values.map((series, channel) => [channels[channel], ...Array.from(series, shaded)])),
    note(`In ${symbol(unit)}. The darker a cell, the noisier.`));
}

function show() {
  const set = sets[choice.selectedIndex];
  trials.parentElement.hidden = set.trials.length === 0;
  fill(trials,
    table(['Condition', 'In the average', 'Accepted', 'Rejected', 'Dropped'], set.trials.map((each, i) => {
      const { mean, n } = set.averages.conditions[i];
      const averaged = mean ? n : flag('bad', '▲ null bin');
      return [each.name, averaged, each.accepted, reasons(each.rejected_by_reason), reasons(each.dropped_by_reason)];
    })),
    element('p', {}, 'Rejected in all: ', rejection(set.rejected_percent)),
    Object.keys(set.repaired).length > 0 && element('p', {}, `Epochs with a channel rebuilt: ${reasons(set.repaired)}`),
    ...set.notes.map(({ box, text }) => element('p', {}, `${box}: ${text}`)));
  showQuality();

  const made = set.graph || choice.selectedIndex > 0 ? set : members.find(member => member.graph);
  graph.parentElement.hidden = !made?.graph;
  const others = members.filter(member => member.graph !== made?.graph).length;
  fill(graph,
    made && made !== set && note(`Of ${made.averages.name}.${others > 0 ? ` Sets with another graph: ${others}.` : ''}`),
    element('pre', {}, made?.graph),
    ...(made?.overrides ?? []).map(change => element('pre', {}, `--set ${change}`)));
  return explorer.show(set.averages, choice.selectedIndex === 0 ? members.map(member => member.averages) : []);
}

fill(byId('report'),
  report.warnings.length > 0 && section('Warnings', ...report.warnings.map(warning => element('p', {}, warning))),
  explorer.root,
  report.test && clusterSection(report.test, sets[0].averages.axis.unit),
  members.length > 0 && membersTable(),
  section('Trials', trials),
  section('Data quality',
    element('div', { className: 'controls' }, labelled('Measure', measure), labelled('Condition', condition)), quality),
  section('Graph', graph));
await show();
