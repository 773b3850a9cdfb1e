// The last seconds of every channel, with the markers and what became of their epochs.
import { get, unpackFloats } from './api.js';
import { unpackSeries } from './averages.js';
import { penOf, quantile, roundUp, write } from './canvas.js';
import { element, fill, format, labelled, note, setOptions, shorten, symbol } from './dom.js';
import { colour, faded } from './figure.js';

/**
 * @typedef {import('./panels.js').Status} Status
 * @typedef {import('./electrodes.js').Electrode} Electrode
 * @typedef {{ time: number, code: string, fate: string, reason: string | null, channel: string | null, start: number | null,
 *   end: number | null }} Marker
 * @typedef {{ box: string, channels: string[], unit: string, times: Float64Array, breaks: number[], min: Float32Array[],
 *   max: Float32Array[], markers: Marker[] }} Signal
 * @typedef {{ pen: CanvasRenderingContext2D, xOf: (time: number) => number, top: number, bottom: number, right: number }} Frame
 */

const LEFT = 80, TOP = 28, BOTTOM = 16, HEIGHT = 262, LARGE_ROW = 26, TALLEST = 8000, LABEL_HEIGHT = 10, MOST_COLUMNS = 700;

/** The pixels by which a trace may leave a narrow row. It stays within a wide one, or hum would paint over the others. */
const REACH = 18;

/** More channels than this are shown a page at a time, unless all are asked for. */
const PAGE = 32, MOST_UNPAGED = 40;

const AUTO = 'auto', ALL = 'all';

/** @type {Record<string, { sign: string, ink: string }>} */
const FATES = {
  averaged: { sign: '✓', ink: 'good' },
  rejected: { sign: '✕', ink: 'bad' },
  dropped: { sign: '✕', ink: 'bad' },
  waiting: { sign: '…', ink: 'muted' },
};

export class Traces {
  #box = element('select');
  #page = element('select', { ariaLabel: 'Channels to show', title: 'Channels to show' });
  #seconds = setOptions(element('select'), ['2', '5', '10', '30'], '10');
  #scale = setOptions(element('select'), [AUTO, '10', '20', '50', '100', '200', '500', '1000', '5000']);
  #large = element('input', { type: 'checkbox' });
  #paused = element('input', { type: 'checkbox' });
  #canvas = element('canvas', { role: 'img' });
  #words = note('');
  #root;
  #perRow = NaN;
  #chosen = '';

  /** @type {Signal | undefined} */
  #signal;
  /** @type {Set<string>} */
  #faulty = new Set();

  /** @param {HTMLElement} root */
  constructor(root) {
    const controls = element('div', { className: 'controls', onchange: () => this.#draw() },
      element('h2', {}, 'Signal'), labelled('After', this.#box), this.#page, labelled('Seconds', this.#seconds),
      labelled('Scale', this.#scale), labelled('Large', this.#large), labelled('Pause', this.#paused));
    this.#offerPages(0);
    this.#root = fill(root, controls, this.#words, this.#canvas);
  }

  /** @param {Status} status @param {Electrode[]} electrodes @param {string} chosen The label to draw in a brighter line. */
  async refresh({ boxes }, electrodes, chosen) {
    const signals = boxes.filter(box => box.has_signal);
    setOptions(this.#box, signals.map(box => box.name));
    this.#faulty = new Set(electrodes.filter(({ state }) => state !== 'good').map(({ label }) => label));
    this.#showPageOf(chosen);
    if (signals.length === 0) return this.#say('The traces appear here once a signal is found.');
    if (this.#root.getBoundingClientRect().bottom < 0) return;

    if (!this.#paused.checked || this.#signal?.box !== this.#box.value) {
      const columns = Math.min(Math.max(this.#root.clientWidth - LEFT, 100), MOST_COLUMNS);
      const packed = await get('/api/signal', { box: this.#box.value, seconds: this.#seconds.value, columns, encoding: 'base64' });
      this.#signal = { ...packed, times: unpackSeries(packed.times), min: packed.min.map(unpackFloats), max: packed.max.map(unpackFloats) };
    }
    this.#offerPages(this.#signal?.channels.length ?? 0);
    const holder = signals.slice(0, this.#box.selectedIndex + 1).find(box => box.calibrating);
    if (this.#signal?.times.length) this.#draw();
    else this.#say(holder ? `${holder.name} is holding the signal back while it calibrates.` : 'Waiting for samples.');
  }

  /** @param {number} channels */
  #offerPages(channels) {
    const pages = Array.from({ length: Math.ceil(channels / PAGE) }, (_, i) => `${i * PAGE + 1}–${Math.min((i + 1) * PAGE, channels)}`);
    this.#page.hidden = channels <= MOST_UNPAGED;
    setOptions(this.#page, this.#page.hidden ? [] : [...pages, ALL]);
  }

  /** @param {string} label */
  #showPageOf(label) {
    const channel = label === this.#chosen ? -1 : this.#signal?.channels.indexOf(label) ?? -1;
    if (channel >= 0 && this.#page.value !== ALL) this.#page.selectedIndex = Math.floor(channel / PAGE);
    this.#chosen = label;
  }

  /** @param {Signal} signal @returns {Signal} */
  #onPage(signal) {
    if (this.#page.hidden || this.#page.value === ALL) return signal;
    const [from, to] = [0, 1].map(edge => (this.#page.selectedIndex + edge) * PAGE);
    return { ...signal, channels: signal.channels.slice(from, to), min: signal.min.slice(from, to), max: signal.max.slice(from, to) };
  }

  /** @param {string} text */
  #say(text) {
    [this.#words.hidden, this.#words.textContent, this.#canvas.hidden] = [false, text, true];
  }

  #draw() {
    if (!this.#signal?.times.length) return;
    const signal = this.#onPage(this.#signal);
    [this.#words.hidden, this.#canvas.hidden] = [true, false];
    const { channels, times } = signal;
    const height = this.#large.checked ? Math.min(Math.max(TOP + BOTTOM + LARGE_ROW * channels.length, 2 * HEIGHT), TALLEST) : HEIGHT;
    const { pen, width } = penOf(this.#canvas, height);
    const [seconds, end] = [+this.#seconds.value, times[times.length - 1]];
    /** @type {Frame} */
    const frame = { pen, xOf: time => width - (end - time) * (width - LEFT) / seconds, top: TOP, bottom: height - BOTTOM, right: width };

    const levels = signal.min.map((min, channel) => (quantile(min, 0.5) + quantile(signal.max[channel], 0.5)) / 2);
    const row = (frame.bottom - TOP) / channels.length, reach = Math.max(REACH / row, 0.48);
    const perRow = this.#scale.value === AUTO ? this.#fittingScale(signal, Math.min(reach, 0.7)) : +this.#scale.value;
    const scale = `${format(perRow)} ${symbol(signal.unit)} a row`;
    this.#canvas.ariaLabel = `The last ${seconds} s of ${channels.length} channels after ${signal.box}, at ${scale}`;
    drawClock(frame, end, seconds);
    write(pen, scale, 0, height - 6);
    drawMarkers(frame, signal.markers, this.#faulty);
    this.#drawLabels(frame, channels);

    pen.beginPath();
    pen.rect(LEFT, TOP, width - LEFT, frame.bottom - TOP);
    pen.clip();
    const isBright = (/** @type {number} */ channel) => +(this.#inkOf(channels[channel]) !== 'muted');
    for (const channel of [...channels.keys()].sort((a, b) => isBright(a) - isBright(b))) {
      /** @param {number} value */
      const yOf = value => TOP + row * (channel + 0.5 - Math.min(Math.max((value - levels[channel]) / perRow, -reach), reach));
      const ink = this.#inkOf(channels[channel]);
      Object.assign(pen, { strokeStyle: faded(colour(ink), ink === 'bad' ? 0.7 : 1), lineWidth: row < 5 && ink === 'muted' ? 0.5 : 1 });
      drawTrace(frame, signal, channel, yOf);
    }
  }

  /** @param {string} label */
  #inkOf(label) {
    return this.#faulty.has(label) ? 'bad' : label === this.#chosen ? 'text' : 'muted';
  }

  /**
   * Lets a typical channel fill most of its room. It changes only when it is well off, so that the picture does not pump.
   * @param {Signal} signal @param {number} reach The rows that a trace may swing either way.
   */
  #fittingScale({ min, max }, reach) {
    const span = quantile(min.map((lows, channel) => quantile(max[channel], 0.98) - quantile(lows, 0.02)), 0.5);
    const least = 0.6 * span / reach;
    if (!(least > this.#perRow / 4 && least < 1.3 * this.#perRow)) this.#perRow = roundUp(least);
    return this.#perRow;
  }

  /**
   * Tight rows get two columns. Where not all fit, the faulty and the chosen come first.
   * @param {Frame} frame @param {string[]} channels
   */
  #drawLabels({ pen, top, bottom }, channels) {
    const row = (bottom - top) / channels.length;
    const rank = (/** @type {number} */ channel) => ['bad', 'text', 'muted'].indexOf(this.#inkOf(channels[channel]));
    const columns = row < LABEL_HEIGHT && channels.every(label => label.length <= 5) ? 2 : 1;
    /** @type {number[]} */
    const placed = [];
    for (const channel of [...channels.keys()].sort((a, b) => rank(a) - rank(b))) {
      if (placed.some(other => (other - channel) % columns === 0 && Math.abs(other - channel) * row < LABEL_HEIGHT)) continue;
      placed.push(channel);
      const label = channels[channel];
      write(pen, `${this.#faulty.has(label) ? '✕' : ''}${shorten(label, 11)}`,
        LEFT - 5 - 38 * (channel % columns), top + row * (channel + 0.5), { ink: this.#inkOf(label), align: 'right', size: 10 });
    }
  }
}

/** @param {Frame} frame @param {number} end @param {number} seconds */
function drawClock({ pen, xOf, top, bottom }, end, seconds) {
  const step = roundUp(seconds / 10);
  for (let tick = 0; tick * step < seconds * 0.95; tick++) {
    const x = xOf(end - tick * step);
    pen.fillStyle = colour('grid');
    pen.fillRect(x - 1, top, 1, bottom - top);
    write(pen, tick === 0 ? 'newest' : `−${format(tick * step)} s`, x, bottom + 10, { align: tick === 0 ? 'right' : 'center' });
  }
}

/**
 * Lost epochs are dashed and crossed, so that colour is not the only sign.
 * @param {Frame} frame @param {Marker[]} markers @param {Set<string>} faulty Only these are named as a cause.
 */
function drawMarkers({ pen, xOf, top, bottom, right }, markers, faulty) {
  const taken = [LEFT, LEFT];
  for (const { time, code, fate, reason, channel, start, end } of markers) {
    const { sign, ink } = FATES[fate] ?? { sign: '', ink: 'muted' };
    const [x, isLost] = [xOf(time), ink === 'bad'];
    if (start !== null && end !== null) {
      const [from, to] = [start, end].map(edge => Math.min(Math.max(xOf(edge), LEFT), right));
      pen.fillStyle = faded(colour(ink), isLost ? 0.16 : 0.09);
      pen.fillRect(from, top, to - from, bottom - top);
      pen.fillStyle = faded(colour(ink), 0.8);
      for (let dash = from; dash < to; dash += 6) pen.fillRect(dash, top, Math.min(isLost ? 3 : 6, to - dash), 3);
    }
    if (x < LEFT) continue;
    pen.fillStyle = faded(colour(ink), 0.6);
    pen.fillRect(x, top, 1, bottom - top);
    const line = taken.findIndex(until => until <= x);
    const cause = channel !== null && faulty.has(channel) ? channel : reason ?? fate;
    const text = `${sign} ${shorten(code, 12)}${isLost ? `: ${shorten(cause, 14)}` : ''}`.trim();
    if (line >= 0) taken[line] = x + 6 + write(pen, text, x, top - 7 - 13 * line, { ink });
  }
}

/** @param {Frame} frame @param {Signal} signal @param {number} channel @param {(value: number) => number} yOf */
function drawTrace({ pen, xOf }, { times, breaks, min, max }, channel, yOf) {
  const [lows, highs, starts] = [min[channel], max[channel], new Set(breaks)];
  let isDown = false;
  pen.beginPath();
  for (let i = 0; i < times.length; i++) {
    const isNumber = Number.isFinite(highs[i] - lows[i]);
    if (isNumber) {
      const [x, low, high] = [xOf(times[i]), yOf(lows[i]), yOf(highs[i])];
      const isFalling = highs[i] < highs[i - 1];
      if (isDown && !starts.has(i)) pen.lineTo(x, isFalling ? high : low);
      else pen.moveTo(x, isFalling ? high : low);
      if (low !== high) pen.lineTo(x, isFalling ? low : high);
    }
    isDown = isNumber;
  }
  pen.stroke();
}
