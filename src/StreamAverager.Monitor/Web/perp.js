// The explorer of principal ERPs.
import { bytesOf, unpackSeries } from './averages.js';
import { byId, element, fill, flag, format, labelled, note, section, setOptions, table } from './dom.js';
import { Figure, axis, colour, lineOf, namedAxis, plain } from './figure.js';
import { scalpPlot } from './scalp.js';

/**
 * @typedef {{ least: number, step: number, steps: string, level: number, weights: string, errors: string }} PackedRecord
 * @typedef {{ kind: string, first: string, second: string, electrodes: Record<string, string[]> }} Contrast
 * @typedef {object} Study
 * @property {string} summary
 * @property {string[]} warnings
 * @property {string[]} tasks
 * @property {string[]} electrodes
 * @property {import('./averages.js').Montage} montage
 * @property {number[]} times
 * @property {{ names: string[], waves: number[][], times: number[] }} basis
 * @property {{ points: { components: number, test: number, training: number | null }[], chosen: number | null } | null} sweep
 * @property {string[][]} mean_scores
 * @property {Contrast[]} contrasts
 * @property {{ name: string, records: (PackedRecord | null)[][] }[]} subjects
 * @typedef {{ root: HTMLElement, draw: () => unknown }} Part
 */

/** @type {Study} */
const study = JSON.parse(byId('data').textContent);
const { basis, tasks, electrodes } = study;

/** @param {string[]} options */
const chooser = options => setOptions(element('select'), options);

/** @param {...import('./dom.js').Child} children */
const controls = (...children) => element('div', { className: 'controls' }, ...children);

/** @param {string} name @param {ArrayLike<number>} x @param {ArrayLike<number | null>} y @param {object} line */
const curve = (name, x, y, line) => ({ type: 'scatter', mode: 'lines', name: plain(name), x, y, line });

/** @returns {Part} */
function components() {
  const figure = new Figure('components');
  const data = basis.waves.map((wave, k) => curve(basis.names[k], basis.times, wave, lineOf(k)));
  const layout = { xaxis: axis('Time (s)'), yaxis: axis('Amplitude (arbitrary units)'), showlegend: true };
  return { root: section('Components', element('p', {}, study.summary), figure.root), draw: () => figure.draw({ data, layout }) };
}

/** @returns {Part} */
function sweep() {
  const figure = new Figure('r2');
  const { points = [], chosen = null } = study.sweep ?? {};
  const sizes = points.map(point => point.components);
  const data = [
    curve('Held-out subjects', sizes, points.map(point => point.test), lineOf(0)),
    curve('Training subjects', sizes, points.map(point => point.training), { ...lineOf(1), dash: 'dot' }),
  ].map(trace => ({ ...trace, mode: 'lines+markers' }));
  const size = basis.names.length;
  const layout = {
    xaxis: axis('Components, K', { dtick: Math.ceil(sizes.length / 20) }),
    yaxis: axis('R²', { rangemode: 'tozero' }),
    shapes: [{ type: 'line', x0: size, x1: size, yref: 'paper', y0: 0, y1: 1, line: { color: colour('muted'), dash: 'dot', width: 1 } }],
    height: 280,
  };
  const caption = `The upright line marks this basis. The held-out R² ${chosen ? `levels off at K = ${chosen}` : 'has no marked level'}.`;
  return {
    root: section('R² against the number of components', figure.root),
    draw: () => (study.sweep ? figure.draw({ data, layout }, caption) : figure.say('It takes two subjects to hold one out.')),
  };
}

/** @returns {Part} */
function record() {
  const [figure, scores] = [new Figure('record'), element('div')];
  const [subject, task, electrode] = [study.subjects.map(each => each.name), tasks, electrodes].map(chooser);
  const draw = () => {
    const packed = study.subjects[subject.selectedIndex].records[task.selectedIndex][electrode.selectedIndex];
    scores.hidden = !packed;
    if (!packed) return figure.say('This subject has no record at this electrode.');

    const observed = Array.from(new Uint16Array(bytesOf(packed.steps).buffer), steps => packed.least + steps * packed.step);
    const [weights, errors] = [packed.weights, packed.errors].map(unpackSeries);
    const rebuilt = basis.times.map((_, point) => weights.reduce((sum, weight, k) => sum + weight * basis.waves[k][point], packed.level));
    fill(scores, table(['', ...basis.names], [['Score', ...weights], ['Standard error', ...errors]]));
    return figure.draw({
      data: [
        curve('Record', study.times, observed, { color: colour('muted'), width: 1.2 }),
        curve('Reconstruction', basis.times, rebuilt, lineOf(1)),
      ],
      layout: { xaxis: axis('Time (s)'), yaxis: axis(`${electrode.value} (µV)`) },
    });
  };
  const choices = controls(labelled('Subject', subject), labelled('Task', task), labelled('Electrode', electrode));
  return { root: section('A record and its reconstruction', choices, figure.root, scores), draw };
}

/** @returns {Part} */
function maps() {
  const [figure, component] = [new Figure('scores'), chooser(basis.names)];
  const ticks = tasks.map(() => element('input', { type: 'checkbox', checked: true }));
  const draw = () => {
    const chosen = tasks.map((title, task) => ({ title, values: [...unpackSeries(study.mean_scores[component.selectedIndex][task])] }))
      .filter((_, task) => ticks[task].checked);
    if (study.montage.problem) return figure.say(`No scalp map: ${study.montage.problem}`);
    if (chosen.length === 0) return figure.say('Tick a task.');
    return figure.draw(
      scalpPlot(chosen, electrodes, study.montage.positions, { unit: 'score' }),
      `Mean over subjects, on one scale for the ticked tasks. Positions are from ${study.montage.source}.`);
  };
  const choices = controls(labelled('Component', component), ...tasks.map((task, i) => labelled(task, ticks[i])));
  return { root: section('Mean scores', choices, figure.root), draw };
}

/** @returns {Part} */
function contrasts() {
  const [figure, tests] = [new Figure('contrast'), element('div')];
  const [kind, pair, electrode] = [[...new Set(study.contrasts.map(each => each.kind))], [], electrodes].map(chooser);
  /** @param {number} p */
  const starred = p => (p < 0.05 ? flag('good', `${p < 0.001 ? '< 0.001' : format(p, 2)} *`) : format(p, 2));
  const draw = () => {
    const offered = study.contrasts.filter(each => each.kind === kind.value);
    const chosen = offered[setOptions(pair, offered.map(each => `${each.first} against ${each.second}`)).selectedIndex];
    if (!chosen) return figure.say('A contrast takes two tasks, or two groups from --groups.');

    const rows = (chosen.electrodes[electrode.value] ?? []).map(unpackSeries);
    fill(tests,
      table(
        ['Component', chosen.first, chosen.second, 'Difference', 't', 'df', 'p', 'p, corrected'],
        rows.map(([first, , second, , difference, t, df, p, corrected], k) =>
          [basis.names[k], first, second, difference, t, df, starred(p), starred(corrected)])),
      note('* p < 0.05. The correction is Holm\'s, over all electrodes and components of this contrast.'));
    const data = [chosen.first, chosen.second].map((name, side) => ({
      type: 'bar', name: plain(name), y: rows.map(row => row[2 * side]), marker: { color: lineOf(side).color },
      error_y: { array: rows.map(row => row[2 * side + 1]), color: colour('text') },
    }));
    const layout = { xaxis: namedAxis('', basis.names), yaxis: axis(`Mean score at ${electrode.value}`), height: 280 };
    return figure.draw({ data, layout }, 'Error bars: one standard error across subjects.');
  };
  pair.className = 'wide';
  const choices = controls(labelled('Compare', kind), labelled('Contrast', pair), labelled('At', electrode));
  return { root: section('Contrasts', study.contrasts.length > 0 && choices, figure.root, tests), draw };
}

const parts = [components(), sweep(), record(), maps(), contrasts()];
fill(byId('report'),
  study.warnings.length > 0 && section('Warnings', ...study.warnings.map(warning => element('p', {}, warning))),
  ...parts.map(part => part.root));
for (const { root, draw } of parts) {
  root.addEventListener('change', draw);
  await draw();
}
