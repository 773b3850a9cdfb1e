// The recent trials of one channel as an image, newest on top, over the mean of those that were kept.
import { get, unpackFloats } from './api.js';
import { penOf, quantile, roundUp, write } from './canvas.js';
import { element, fill, format, note, setOptions, symbol, update } from './dom.js';
import { colour } from './figure.js';
import { DIVERGING, tint } from './scalp.js';

/**
 * @typedef {import('./panels.js').Status} Status
 * @typedef {{ number: number, time: number, code: string, condition: string, fate: string, reason: string | null,
 *   channel: string | null, values: Float32Array | null }} Trial
 * @typedef {{ key: string, value: number, trials: number, kept: number, others: { value: number, kept: number }[] }} Limit
 * @typedef {{ box: string, channel: string | null, channels: string[], unit: string, times: number[],
 *   age: number | null, trials: Trial[], limits: Limit[] }} Trials
 */

const LEFT = 40, RIGHT = 16, IMAGE = 140, GAP = 10, WAVE = 70, BOTTOM = 18, TALLEST_ROW = 10, MOST_LISTED = 30;
const ALL = '(all)';

/** The node keeps the samples of trials only while someone asks now and then. */
const REMINDER_MS = 20_000;

/** @param {Trial} trial */
export const isLost = ({ fate }) => fate === 'rejected' || fate === 'dropped';

export class SingleTrials {
  #box = element('select');
  #channel = element('select');
  #condition = element('select');
  #canvas = element('canvas', { role: 'img' });
  #caption = note('');
  #rejected = element('div', { id: 'rejected' });
  #root;
  #onChoose;
  #asked = '';
  #askedAt = -Infinity;
  #picked = NaN;

  /** @type {Trials | undefined} */
  answer;

  /** @param {HTMLElement} root @param {(label: string) => void} onChoose */
  constructor(root, onChoose) {
    this.#onChoose = onChoose;
    const controls = element('div', { className: 'controls', onchange: () => this.#draw() },
      element('h2', {}, 'Single trials'), this.#box, this.#channel, this.#condition);
    for (const [name, list] of Object.entries({ box: this.#box, channel: this.#channel, condition: this.#condition })) {
      list.ariaLabel = list.title = `The ${name} of the single trials`;
    }
    this.#root = fill(root, controls, this.#canvas, this.#caption, this.#rejected);
    new ResizeObserver(() => this.#draw()).observe(root);
  }

  /** The seconds since the last trial was kept or lost; null before the first. */
  get age() {
    return this.answer?.age == null ? null : this.answer.age + (performance.now() - this.#askedAt) / 1000;
  }

  /** @param {string} label */
  choose(label) {
    if (this.answer?.channels.includes(label)) this.#channel.value = label;
  }

  /** @param {Status} status */
  async refresh({ started, resets, retuning, accounts: all, boxes }) {
    const accounts = all.filter(account => account.from_markers);
    this.#root.hidden = accounts.length === 0;
    this.#box.hidden = accounts.length < 2;
    if (accounts.length === 0) return void (this.answer = undefined);
    setOptions(this.#box, accounts.map(account => account.box));
    const { conditions } = accounts[this.#box.selectedIndex];
    setOptions(this.#condition, [ALL, ...conditions.map(condition => condition.name)]);

    const layouts = boxes.map(box => box.channels);
    const asked = JSON.stringify([started, resets, retuning?.changes, layouts, conditions, this.#box.value, this.#channel.value]);
    if (asked === this.#asked && performance.now() - this.#askedAt < REMINDER_MS) return;
    const packed = await get('/api/trials', { box: this.#box.value, prefer: this.#channel.value, encoding: 'base64' });
    const trials = packed.trials.map((/** @type {any} */ trial) => ({ ...trial, values: trial.values && unpackFloats(trial.values) }));
    [this.answer, this.#asked, this.#askedAt] = [{ ...packed, trials }, asked, performance.now()];
    setOptions(this.#channel, packed.channels, packed.channel);
    this.#draw();
  }

  #draw() {
    if (!this.answer) return;
    const { times, channel, unit } = this.answer;
    const trials = this.answer.trials.filter(({ condition }) => this.#condition.selectedIndex < 1 || condition === this.#condition.value);
    const drawn = trials.filter(trial => trial.values).reverse();
    this.#channel.hidden = this.#condition.hidden = channel === null;
    this.#canvas.hidden = drawn.length === 0;
    update(this.#rejected, trials.filter(isLost).slice(-MOST_LISTED).reverse().map(trial => this.#entryOf(trial)));
    if (drawn.length === 0) {
      this.#caption.textContent = trials.length > 0 ? 'The image begins with the next trial.' : 'No trial has come yet.';
      return;
    }

    const kept = drawn.filter(trial => !isLost(trial));
    const size = roundUp(quantile((kept.length > 0 ? kept : drawn).map(({ values }) => quantile(values?.map(Math.abs) ?? [], 0.98)), 0.5));
    const { pen, width } = penOf(this.#canvas, IMAGE + GAP + WAVE + BOTTOM);
    const picked = drawn.find(trial => trial.number === this.#picked);
    drawImage(pen, width, drawn, size, picked);
    drawWaves(pen, width, times, kept, picked);
    this.#canvas.ariaLabel = `${drawn.length} trials of ${channel}`;
    this.#caption.textContent = `Blue to red is ±${format(size)} ${symbol(unit)}, and a tick marks a lost trial. `
      + `The line is the mean of the ${kept.length} kept.`;
  }

  /** @param {Trial} trial */
  #entryOf({ number, condition, fate, reason, channel }) {
    const onclick = () => {
      this.#picked = this.#picked === number ? NaN : number;
      if (channel !== null) this.#onChoose(channel);
      this.#draw();
    };
    return element('button', { ariaPressed: String(number === this.#picked), onclick },
      `✕ Trial ${number} (${condition}): ${fate} for ${reason}${channel === null ? '' : ` in ${channel}`}`);
  }
}

/**
 * @param {CanvasRenderingContext2D} pen @param {number} width @param {Trial[]} trials Newest first.
 * @param {number} size The value at the end of the colours. @param {Trial} [picked]
 */
function drawImage(pen, width, trials, size, picked) {
  const columns = trials[0].values?.length ?? 1;
  const image = new ImageData(columns, trials.length);
  trials.forEach((trial, row) => trial.values?.forEach((value, column) => {
    const at = 4 * (row * columns + column);
    image.data.set(tint(DIVERGING, 0.5 + (Number.isFinite(value) ? value : 0) / size / 2), at);
    image.data[at + 3] = Number.isFinite(value) ? (isLost(trial) && trial !== picked ? 170 : 255) : 0;
  }));
  const pixels = new OffscreenCanvas(columns, trials.length);
  pixels.getContext('2d')?.putImageData(image, 0, 0);
  const row = Math.min(IMAGE / trials.length, TALLEST_ROW);
  pen.imageSmoothingEnabled = row < 1;
  pen.drawImage(pixels, LEFT, 0, width - LEFT - RIGHT, row * trials.length);

  write(pen, String(trials[0].number), LEFT - 5, 6, { align: 'right' });
  if (row * trials.length > 24) write(pen, String(trials.at(-1)?.number), LEFT - 5, row * trials.length - 5, { align: 'right' });
  trials.forEach((trial, i) => {
    pen.fillStyle = colour('bad');
    if (isLost(trial)) pen.fillRect(width - RIGHT + 2, row * i, 5, Math.max(row - 1, 1));
    if (trial === picked) write(pen, '◀', width - RIGHT + 7, Math.max(row * (i + 0.5), 4), { ink: 'text', size: 10 });
  });
}

/**
 * @param {CanvasRenderingContext2D} pen @param {number} width @param {number[]} points In seconds.
 * @param {Trial[]} kept @param {Trial} [picked]
 */
function drawWaves(pen, width, points, kept, picked) {
  const mean = points.map((_, i) => kept.reduce((sum, trial) => sum + (trial.values?.[i] ?? 0), 0) / kept.length);
  const waves = [{ values: mean, ink: 'text' }, { values: [...picked?.values ?? []], ink: 'bad' }];
  const size = roundUp(quantile(waves.flatMap(({ values }) => values.map(Math.abs)), 1));
  const [middle, first, last] = [IMAGE + GAP + WAVE / 2, points[0], points[points.length - 1]];
  /** @param {number} point */
  const xOf = point => LEFT + (width - LEFT - RIGHT) * (point - first) / (last - first || 1);

  pen.fillStyle = colour('rule');
  pen.fillRect(LEFT, middle, width - LEFT - RIGHT, 1);
  if (first < 0 && last > 0) pen.fillRect(xOf(0), 0, 1, IMAGE + GAP + WAVE);
  for (const sign of [1, -1]) write(pen, format(sign * size), LEFT - 5, middle - sign * (WAVE / 2 - 4), { align: 'right' });
  const step = roundUp((last - first) / 6);
  for (let tick = Math.ceil(first / step); tick * step <= last; tick++) {
    write(pen, tick ? format(tick * step) : '0 s', xOf(tick * step), IMAGE + GAP + WAVE + 10, { align: 'center' });
  }
  for (const { values, ink } of waves) {
    pen.beginPath();
    values.forEach((value, i) => pen.lineTo(xOf(points[i]), middle - WAVE / 2 * value / size));
    Object.assign(pen, { strokeStyle: colour(ink), lineWidth: 1.5 }).setLineDash(ink === 'bad' ? [4, 2] : []);
    pen.stroke();
  }
}
