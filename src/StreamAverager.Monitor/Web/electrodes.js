// The state of each electrode, on a head and in a list. A faulty one is a square with a word, and a good one is round.
import { element, fill, flag, note, shape, shorten, table, update } from './dom.js';

/**
 * @typedef {{ box: string, label: string, state: 'good' | 'flat' | 'railed' | 'noisy' | 'mains', rms: number | null,
 *   mains: number | null, judged: boolean, position: import('./averages.js').Point | null }} Electrode
 * @typedef {import('./retuning.js').Retuning} Retuning
 */

const SIZE = 250, LEAST_LABELLED = 7, MOST_WORDS = 8, MOST_OFFERS = 3;

/** @type {Record<string, string>} */
export const STATES = { good: 'good', flat: 'flat', railed: 'railed', noisy: 'noisy', mains: 'humming' };

/** @param {Electrode} electrode */
export const isFaulty = electrode => electrode.state !== 'good';

/** @param {number | null} value */
const microvolts = value => (value === null ? '–' : value.toFixed(value < 10 ? 1 : 0));

export class Electrodes {
  #map = element('div');
  #offers = element('div');
  #list = element('div');
  #words = note('');
  #cap = element('div', { className: 'cap' }, this.#map, element('div', {}, this.#offers, this.#list));
  #root;
  #retuning;
  #order = '';

  /** @type {Electrode[]} */
  #electrodes = [];

  /** The label of the channel last clicked, here or among the trials. */
  chosen = '';

  /** @param {HTMLElement} root @param {Retuning} retuning @param {(label: string) => void} onChoose */
  constructor(root, retuning, onChoose) {
    this.#retuning = retuning;
    this.#root = fill(root, element('div', { className: 'controls' }, element('h2', {}, 'Electrodes'), this.#words), this.#cap);
    root.addEventListener('click', event => {
      const label = /** @type {Element} */ (event.target).closest('[data-label]')?.getAttribute('data-label');
      if (label != null) onChoose(label);
    });
  }

  /** @param {Electrode[]} electrodes @param {boolean} isCurrent Whether their signal is still coming. */
  show(electrodes, isCurrent) {
    this.#electrodes = electrodes;
    this.#cap.hidden = electrodes.length === 0;
    this.#cap.classList.toggle('old', !isCurrent);
    this.#words.textContent = electrodes.length === 0 ? 'They appear here once a signal in microvolts is found.'
      : isCurrent ? 'Noise and hum in µV RMS, over the last 3 s' : 'As they were when the signal stopped';
    if (this.#root.getBoundingClientRect().bottom >= 0 || this.#list.childElementCount === 0) this.#draw();
  }

  /** @param {string} label */
  choose(label) {
    this.chosen = label;
    this.#draw();
  }

  #draw() {
    const faulty = this.#electrodes.filter(isFaulty);
    const offered = [...new Set([this.chosen, ...faulty.map(({ label }) => label)])].filter(Boolean).slice(0, MOST_OFFERS);
    update(this.#map, [headMap(this.#electrodes, this.chosen)]);
    update(this.#offers, offered.map(label => {
      const buttons = this.#retuning.remediesFor(label);
      return buttons.length > 0 && element('p', { className: 'remedies' }, element('strong', {}, shorten(label, 12)), ...buttons);
    }));
    this.#drawList([...faulty, ...this.#electrodes.filter(electrode => !isFaulty(electrode))]);
  }

  /** The numbers change in place, so that the list keeps its scroll position and its focus. @param {Electrode[]} electrodes */
  #drawList(electrodes) {
    const order = JSON.stringify(electrodes.map(({ label }) => label));
    if (order !== this.#order) {
      fill(this.#list, table(['Channel', 'State', 'Noise', 'Hum'], electrodes.map(({ label }) => {
        const button = element('button', { title: label }, label);
        button.dataset.label = label;
        return [button, '', '', ''];
      })));
    }
    this.#order = order;
    for (const [i, row] of [...this.#list.querySelectorAll('tbody tr')].entries()) {
      const { label, state, judged, rms, mains } = electrodes[i];
      row.ariaCurrent = String(label === this.chosen);
      update(row.cells[1], [state !== 'good' ? flag('bad', `✕ ${STATES[state]}`) : judged ? flag('good', '✓ good') : '…']);
      update(row.cells[2], [microvolts(rms)]);
      update(row.cells[3], [microvolts(mains)]);
    }
  }
}

/** Without positions, the electrodes stand in rows. @param {Electrode[]} electrodes @param {string} chosen */
function headMap(electrodes, chosen) {
  const placed = electrodes.flatMap(electrode => (electrode.position ? [{ ...electrode, ...electrode.position }] : []));
  const isHead = placed.length >= electrodes.length / 2;
  const reach = Math.max(1, ...placed.map(({ x, y }) => Math.hypot(x, y)));
  const columns = Math.ceil(Math.sqrt(electrodes.length)), cell = SIZE / Math.max(columns, 5);
  const radius = isHead ? Math.min(Math.max(72 / Math.sqrt(placed.length), 3), 13) : 0.45 * cell;
  const unit = (SIZE / 2 - radius - 3) / reach;
  const sites = isHead
    ? placed.map(site => ({ ...site, x: SIZE / 2 + unit * site.x, y: SIZE / 2 - unit * site.y }))
    : electrodes.map((site, i) => ({ ...site, x: cell * (i % columns + 0.5), y: cell * (Math.floor(i / columns) + 0.5) }));
  const hasWords = sites.filter(isFaulty).length <= MOST_WORDS;

  const marks = sites.sort((a, b) => +isFaulty(a) - +isFaulty(b)).map(site => {
    const { label, state, x, y } = site, fits = radius >= LEAST_LABELLED, room = fits ? 30 : 50;
    const kind = ['site', isFaulty(site) && 'faulty', label === chosen && 'chosen'].filter(Boolean).join(' ');
    return shape('g', { class: kind, 'data-label': label, transform: `translate(${x.toFixed(1)},${y.toFixed(1)})` },
      shape('title', {}, `${label}: ${STATES[state]}`),
      isFaulty(site) ? shape('rect', { x: -radius, y: -radius, width: 2 * radius, height: 2 * radius }) : shape('circle', { r: radius }),
      fits ? shape('text', { 'font-size': Math.min(radius * (label.length > 3 ? 0.7 : 0.85), 11) }, shorten(label, 4)) : '',
      isFaulty(site) && hasWords
        ? shape('text', { class: 'word', x: Math.min(Math.max(x, room), SIZE - room) - x, y: (y > SIZE - 30 ? -1 : 1) * (radius + 7) },
          fits ? STATES[state] : `${shorten(label, 8)} ${STATES[state]}`)
        : '');
  });
  const middle = SIZE / 2, rim = Math.min(unit * 1.12, middle - 10);
  const outline = shape('g', { class: 'outline' },
    shape('circle', { cx: middle, cy: middle, r: rim }),
    shape('path', { d: `M${middle - 10},${middle - rim}l10,-9l10,9` }));
  const name = isHead ? 'The electrodes, seen from above with the nose up' : 'The electrodes, which have no positions';
  return shape('svg', { class: 'head', width: SIZE, height: SIZE, role: 'img', 'aria-label': name }, isHead ? outline : '', ...marks);
}
