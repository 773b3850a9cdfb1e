// The waves and scalp maps of one set of averages, with their controls. The live page and the report both show this.
import { nearest } from './averages.js';
import { element, fill, format, labelled, setOptions, symbol } from './dom.js';
import { Figure, colour, lineOf } from './figure.js';
import { channelAt, gridPlot } from './grid.js';
import { atFrequency, heatCaption, heatPlot } from './heat.js';
import { scalpPlot } from './scalp.js';
import { butterflyPlot, channelPlot } from './waves.js';

/**
 * @typedef {import('./averages.js').Averages} Averages
 * @typedef {import('./waves.js').Wave} Wave
 * @typedef {import('./waves.js').View} View
 */

const PLOTS = { 'One channel': channelPlot, 'Grid': gridPlot, 'Butterfly': butterflyPlot };
const NONE = '(none)';
const SHOWN_AT_FIRST = 7, MOST_MAPS = 12;

export class Explorer {
  #view = setOptions(element('select'), Object.keys(PLOTS));
  #channel = element('select');
  #minuend = element('select');
  #subtrahend = element('select');
  #negativeUp = element('input', { type: 'checkbox' });
  #logarithmic = element('input', { type: 'checkbox', checked: true });
  #from = element('input', { type: 'number' });
  #to = element('input', { type: 'number' });
  #feature = element('select');
  #mapUnit = element('span');
  #conditions = element('span', { className: 'choices', role: 'group', ariaLabel: 'Conditions' });
  #waves = new Figure('waves', point => this.#clickWave(point));
  #scalp = new Figure('scalp', point => this.#chooseChannel(point.customdata));

  /** @type {Map<string, HTMLInputElement>} */
  #ticks = new Map();
  /** @type {Averages | undefined} */
  #averages;
  /** @type {Averages[]} */
  #behind = [];

  /** @param {HTMLElement} chooser The page's own control for which averages to show. */
  constructor(chooser) {
    this.controls = [
      element('div', { className: 'controls' },
        chooser, labelled('View', this.#view), labelled('Channel', this.#channel),
        labelled('Difference', this.#minuend), labelled('minus', this.#subtrahend),
        labelled('Negative up', this.#negativeUp), labelled('Log scale', this.#logarithmic), this.#conditions),
      element('div', { className: 'controls' },
        labelled('Scalp map from', this.#from), labelled('to', this.#to), this.#mapUnit, labelled('Scalp map of', this.#feature)),
    ];
    this.root = element('section', { className: 'explorer' }, this.controls[0], this.#waves.root, this.controls[1], this.#scalp.root);
    this.root.addEventListener('change', () => this.#draw());
    this.#from.addEventListener('change', () => {
      if (!(this.#to.valueAsNumber >= this.#from.valueAsNumber)) this.#to.value = this.#from.value;
    });
  }

  /** Shows words until there are averages. @param {string} text */
  say(text) {
    this.#averages = undefined;
    for (const row of this.controls) row.hidden = true;
    this.#waves.say(text);
    this.#scalp.say('');
  }

  /** @param {Averages} averages @param {Averages[]} [behind] */
  show(averages, behind = []) {
    const { axis, channels, conditions, montage } = averages;
    if (axis.name !== this.#averages?.axis.name) {
      this.#from.value = this.#to.value = axis.name.startsWith('time') ? 0.3 : 10;
      const [largest] = averages.clusters ?? [];
      if (largest) [this.#from.value, this.#to.value] = [largest.start, largest.end].map(edge => format(edge));
      this.#from.step = this.#to.step = axis.name.startsWith('time') ? 0.01 : 0.5;
    }
    [this.#averages, this.#behind] = [averages, behind];

    const names = conditions.map(condition => condition.name);
    setOptions(this.#channel, channels, channels.find(label => label === 'Pz') ?? channels.find(label => label === 'Cz'));
    setOptions(this.#minuend, [NONE, ...names]);
    setOptions(this.#subtrahend, names);
    setOptions(this.#feature, axis.labels);
    this.#setTicks(names);
    this.#mapUnit.textContent = symbol(axis.unit);
    for (const [control, fits] of [
      [this.#negativeUp, axis.name === 'time'], [this.#logarithmic, axis.name === 'frequency'], [this.#feature, axis.labels.length > 0],
      [this.#view, !axis.frequencies], [this.#from, axis.name !== 'feature'], [this.#to, axis.name !== 'feature'],
      [this.#minuend, names.length > 1], [this.#subtrahend, names.length > 1],
    ]) control.parentElement.hidden = !fits;
    [this.controls[0].hidden, this.controls[1].hidden] = [false, montage.problem !== null];
    return this.#draw();
  }

  /** @param {string[]} names */
  #setTicks(names) {
    if (JSON.stringify(names) === JSON.stringify([...this.#ticks.keys()])) return;
    this.#ticks = new Map(names.map((name, i) =>
      [name, this.#ticks.get(name) ?? element('input', { type: 'checkbox', checked: i < SHOWN_AT_FIRST })]));
    fill(this.#conditions, ...[...this.#ticks].map(([name, tick], i) => {
      tick.style.accentColor = lineOf(i).color;
      return labelled(name, tick);
    }));
  }

  /** @param {Averages} averages @returns {Wave[]} */
  #chosenWaves({ conditions }) {
    /** @type {Wave[]} */
    const waves = conditions.flatMap(({ name, n, sets, mean, ci_low, ci_up, itc }, i) => {
      const label = `${name} (n = ${n}${sets ? ` in ${sets} sets` : ''})`;
      const wave = { name, label, line: lineOf(i), low: ci_low, up: ci_up, itc, n: sets ? 0 : n };
      return mean && this.#ticks.get(name)?.checked ? [{ ...wave, mean }] : [];
    });
    const [first, second] = [conditions[this.#minuend.selectedIndex - 1], conditions[this.#subtrahend.selectedIndex]];
    const subtracted = second?.mean;
    if (!first?.mean || !subtracted) return waves;

    const name = `${first.name} − ${second.name}`;
    /** @type {(one: Float64Array[], other: Float64Array[]) => Float64Array[]} */
    const minus = (one, other) => one.map((series, channel) => series.map((value, row) => value - other[channel][row]));
    const [mean, itc] = [minus(first.mean, subtracted), first.itc && second.itc && minus(first.itc, second.itc)];
    return [...waves, { name, label: name, line: { color: colour('text'), dash: 'solid' }, mean, itc, isDifference: true }];
  }

  async #draw() {
    const averages = this.#averages;
    if (!averages) return;
    const { name: kind, points } = averages.axis;
    const waves = this.#chosenWaves(averages);
    if (waves.length === 0) {
      const hasAny = averages.conditions.some(({ mean }) => mean);
      this.#waves.say(hasAny ? 'No ticked condition has an average.' : 'No epoch has been averaged yet.');
      this.#scalp.say('');
      return;
    }

    const [from, to] = [this.#from, this.#to]
      .map(input => (kind === 'feature' ? this.#feature.selectedIndex : nearest(points, +input.value)));
    /** @type {View} */
    const view = {
      averages, waves, behind: this.#behind, channel: this.#channel.selectedIndex, rows: [Math.min(from, to), Math.max(from, to)],
      negativeUp: kind === 'time' && this.#negativeUp.checked,
      logarithmic: kind === 'frequency' && this.#logarithmic.checked && !waves.some(wave => wave.isDifference),
    };
    const plot = averages.axis.frequencies ? heatPlot : PLOTS[/** @type {keyof PLOTS} */ (this.#view.value)];
    await Promise.all([this.#waves.draw(plot(view), captionOf(plot, view)), this.#drawScalp(view)]);
  }

  /** @param {View} view */
  #drawScalp({ averages: { axis, channels, montage, unit }, waves, rows: [first, last] }) {
    if (montage.problem) return this.#scalp.say(`No scalp map: ${montage.problem}`);

    /** @param {Float64Array} series */
    const inWindow = series => (axis.frequencies ? atFrequency(axis, series, this.#feature.selectedIndex) : series)
      .subarray(first, last + 1).reduce((sum, value) => sum + value) / (last - first + 1);
    const maps = waves.slice(0, MOST_MAPS).map(wave => ({ title: wave.name, values: wave.mean.map(inWindow) }));
    const [start, end] = [first, last].map(row => format(axis.points[row], 4));
    const stretch = `${first === last ? 'At' : `Mean from ${start} to`} ${end} ${symbol(axis.unit)}`.trim();
    const when = axis.name === 'feature' ? `Of ${axis.labels[first]}` : stretch + (axis.frequencies ? `, ${this.#feature.value}` : '');
    return this.#scalp.draw(
      scalpPlot(maps, channels, montage.positions, { unit: symbol(unit), signed: axis.name === 'time' || unit === 'dB' }),
      `${when}. ${montage.positions.filter(Boolean).length} of ${channels.length} channels are placed, from ${montage.source}.`);
  }

  /** @param {{ x: number, y: number }} point */
  #clickWave(point) {
    if (this.#averages?.axis.frequencies) this.#feature.selectedIndex = point.y;
    else if (this.#view.value === 'Grid') return this.#chooseChannel(channelAt(this.#channel.length, point));
    if (this.#averages?.axis.name === 'feature') this.#feature.selectedIndex = point.x;
    else this.#from.value = this.#to.value = format(point.x, 4);
    return this.#draw();
  }

  /** @param {number} channel */
  #chooseChannel(channel) {
    this.#channel.selectedIndex = channel;
    if (this.#view.value === 'Grid') this.#view.selectedIndex = 0;
    return this.#draw();
  }
}

/** @param {Function} plot @param {View} view */
function captionOf(plot, view) {
  const { averages: { axis, averaging }, waves, behind } = view;
  if (plot === heatPlot) return heatCaption(view);
  if (plot === gridPlot) return 'Values beyond the scale are cut off. Click a wave to see its channel alone.';
  if (plot === butterflyPlot) return 'Point at a wave to see its channel.';
  const interval = averaging ? `${format(100 * averaging.confidence)}% ${averaging.interval}` : 'confidence';
  return [
    waves.some(wave => wave.low) && `${axis.name === 'feature' ? 'Error bars' : 'Bands'}: ${interval} intervals, point by point.`,
    behind.length > 0 && 'Thin lines: the single sets.',
  ].filter(Boolean).join(' ');
}
