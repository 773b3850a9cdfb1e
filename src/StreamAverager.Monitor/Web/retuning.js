// Changing settings: the form that the boxes' schema gives, and the buttons elsewhere on the page that change one thing.
import { complaint, get, post } from './api.js';
import { element, fill, flag, format, note, table, update } from './dom.js';

/**
 * @typedef {import('./panels.js').Status} Status
 * @typedef {{ key: string, box: string, name: string, value: any, text: string | null, remedy: string | null,
 *   schema: Record<string, any> }} Setting
 * @typedef {{ changed: string[], trials: { box: string, condition: string, before: number, after: number }[] }} Retuned
 * @typedef {{ changes: number, progress: number | null, last: Retuned | null }} Progress
 * @typedef {import('./single-trials.js').Limit} Limit
 */

const NEEDS_SESSION = 'Start the run with --session to change settings here. The whole session is then averaged anew.';

/** @param {Setting} setting @returns {HTMLInputElement | HTMLSelectElement} Empty where the graph leaves the setting out. */
function controlOf({ key, value, text, schema }) {
  const common = { name: key, ariaLabel: key, title: schema.description };
  const choices = schema.type === 'boolean' ? ['true', 'false'] : schema.enum;
  if (choices) {
    return element('select', common, ...[...(value == null ? [''] : []), ...choices].map(choice =>
      new Option(choice, choice, choice === String(value ?? ''), choice === String(value ?? ''))));
  }
  const placeholder = String(schema.default ?? '');
  if (schema.type === 'number' || schema.type === 'integer') {
    // As text, so that the node can say what is wrong with a slip. A number field would send it as empty, which removes the setting.
    return element('input', { ...common, inputMode: 'decimal', placeholder, defaultValue: text === null ? '' : String(value) });
  }
  return element('input', { ...common, placeholder, defaultValue: text ?? '', className: (text?.length ?? 0) > 12 ? 'wide' : '' });
}

/** @param {Retuned['trials']} trials @param {'before' | 'after'} when */
const total = (trials, when) => trials.filter(({ box }) => box === trials[0].box).reduce((sum, row) => sum + row[when], 0);

export class Retuning {
  #form = element('form', { onsubmit: (/** @type {Event} */ event) => this.#submit(event), oninput: () => this.#markChanges() });
  #apply = element('button', { type: 'submit' }, 'Apply');
  #outcome = element('div', { id: 'retuned' });
  #words = note('');
  #notice;
  #loaded = '';
  #isPosting = false;
  #isBusy = false;

  /** @type {Setting[]} */
  #settings = [];
  /** @type {Map<HTMLInputElement | HTMLSelectElement, string>} Each control, with what it held at first. */
  #controls = new Map();

  /** @param {HTMLElement} root @param {HTMLElement} notice Where progress shows, whichever part of the page is in view. */
  constructor(root, notice) {
    this.#notice = notice;
    fill(root, element('h2', {}, 'Settings'), this.#words, this.#form, this.#outcome);
  }

  /** @param {Status} status */
  async refresh({ started, retuning }) {
    this.#words.textContent = retuning ? 'A change averages the whole session anew while the recording goes on.' : NEEDS_SESSION;
    this.#form.hidden = !retuning;
    const state = JSON.stringify([started, retuning?.changes]);
    if (state !== this.#loaded) {
      this.#show(retuning ? (await get('/api/settings')).settings : []);
      if (retuning?.last) this.#report(retuning.last);
      this.#loaded = state;
    }

    const progress = retuning?.progress ?? null;
    if (progress !== null && (this.#isPosting || !this.#isBusy || this.#notice.querySelector('progress'))) {
      update(this.#notice, [`Averaging the session anew: ${Math.floor(100 * progress)}%`, element('progress', { value: progress })]);
    } else if (!this.#isPosting && this.#notice.querySelector('progress')) {
      fill(this.#notice);
    }
    this.#isBusy = progress !== null;
    this.#markChanges();
  }

  /** A button for each list of bad channels that the graph has. @param {string} label */
  remediesFor(label) {
    const lists = this.#settings.filter(setting => setting.remedy !== null);
    return lists.map(({ key, box, value, remedy }) => {
      /** @type {string[]} */
      const all = value ?? [], others = all.filter(other => other.toLowerCase() !== label.toLowerCase());
      const isListed = others.length < all.length;
      const name = `${remedy}${lists.filter(other => other.remedy === remedy).length > 1 ? ` at ${box}` : ''}`;
      return this.#button(isListed ? `Undo: ${name}` : name, `${name}: ${label}`, key, isListed ? others : [...all, label]);
    });
  }

  /** Beside each limit, the trials that other values would keep. @param {Limit[]} limits */
  limitTables(limits) {
    return limits.filter(limit => limit.trials > 0).map(({ key, value, trials, kept, others }) => {
      const canChange = this.#settings.some(setting => setting.key === key);
      const rows = [...others, { value, kept }].sort((a, b) => a.value - b.value).map(row => [
        format(row.value, 6), row.kept, `${Math.floor(100 * row.kept / trials)}%`,
        row.value === value ? flag('good', '◀ now') : canChange ? this.#button('Use', `Set ${key} to ${row.value}`, key, row.value) : '',
      ]);
      return table([key, `Of ${trials}`, '', ''], rows);
    });
  }

  /** @param {string} text @param {string} ariaLabel @param {string} key @param {unknown} value */
  #button(text, ariaLabel, key, value) {
    const title = `Sets ${key} to ${JSON.stringify(value)}`, disabled = this.#isBusy || this.#isPosting;
    return element('button', { className: 'small', ariaLabel, title, disabled, onclick: () => this.#change({ [key]: value }) }, text);
  }

  /** @param {Setting[]} settings */
  #show(settings) {
    [this.#settings, this.#controls] = [settings, new Map()];
    /** @param {Setting[]} some */
    const row = some => element('div', { className: 'controls' }, ...some.map(setting => {
      const control = controlOf(setting);
      this.#controls.set(control, control.value);
      return element('label', {}, setting.name, control);
    }));
    const boxes = [...Map.groupBy(settings, setting => setting.box)].map(([box, all]) => {
      const [given, rest] = [true, false].map(isGiven => all.filter(({ text }) => (text !== null) === isGiven));
      return element('fieldset', {}, element('legend', {}, box), given.length > 0 && row(given),
        rest.length > 0 && element('details', {}, element('summary', {}, rest.map(({ name }) => name).join(', ')), row(rest)));
    });
    const revert = element('button', { type: 'button', onclick: () => this.#show(settings) }, 'Revert');
    fill(this.#form, ...boxes, element('div', { className: 'controls' }, this.#apply, revert));
    this.#markChanges();
  }

  #edited() {
    return [...this.#controls].filter(([control, first]) => control.value.trim() !== first).map(([control]) => control);
  }

  #markChanges() {
    const edited = this.#edited();
    for (const control of this.#controls.keys()) control.classList.toggle('changed', edited.includes(control));
    this.#apply.disabled = edited.length === 0 || this.#isBusy || this.#isPosting;
  }

  /** @param {Event} event */
  #submit(event) {
    event.preventDefault();
    return this.#change(Object.fromEntries(this.#edited().map(control => [control.name, this.#textOf(control)])));
  }

  /** A list may be typed without its brackets. @param {HTMLInputElement | HTMLSelectElement} control */
  #textOf({ name, value }) {
    const isList = this.#settings.find(({ key }) => key === name)?.schema.anyOf?.[0].type === 'array';
    return isList && /^[^[].*,/.test(value.trim()) ? `[${value}]` : value.trim();
  }

  /** @param {Record<string, unknown>} values */
  async #change(values) {
    if (this.#isPosting) return;
    this.#isPosting = true;
    fill(this.#notice, 'Averaging the session anew…');
    try {
      this.#report(await post('/api/settings', values));
    } catch (error) {
      fill(this.#notice, complaint(error));
      fill(this.#outcome, flag('bad', `✕ Nothing has changed. ${/** @type {Error} */ (error).message}`));
    }
    this.#isPosting = false;
  }

  /** @param {Retuned} retuned */
  #report({ changed, trials }) {
    const hasSeveral = trials.some(({ box }) => box !== trials[0].box);
    fill(this.#notice, `✓ Changed. Trials kept: ${total(trials, 'before')} before, ${total(trials, 'after')} after`);
    fill(this.#outcome, element('p', {}, `✓ Changed ${changed.join(', ')}`), trials.length > 0 && table(
      ['Trials kept', 'Before', 'After'],
      trials.map(({ box, condition, before, after }) => [hasSeveral ? `${box}: ${condition}` : condition, before, after])));
  }
}
