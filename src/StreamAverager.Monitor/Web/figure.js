// A plotly.js figure in the page's colours, with buttons that export it.
import { element } from './dom.js';

/** @typedef {{ data: object[], layout: Record<string, any> }} Plot As plotly.js takes it, but `widest` may limit its width. */

const Plotly = /** @type {any} */ (globalThis).Plotly;
const styles = getComputedStyle(document.documentElement);
const SERIES_COLOURS = 7;
const DASHES = ['solid', 'dash', 'dot', 'dashdot'];

/** @param {string} name A colour of style.css. */
export const colour = name => styles.getPropertyValue(`--${name}`).trim();

/** @param {string} hex @param {number} opacity */
export const faded = (hex, opacity) => hex + Math.round(opacity * 255).toString(16).padStart(2, '0');

/** The line of the nth series. Dashes tell series apart once the colours have run out. @param {number} index */
export const lineOf = index => ({
  color: colour(`series-${index % SERIES_COLOURS}`),
  dash: DASHES[Math.floor(index / SERIES_COLOURS) % DASHES.length],
});

/** Plotly reads tags and links in every string, so users' text goes through this. @param {string} text */
export const plain = text => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** @param {string} title @param {object} [more] */
export const axis = (title, more) => ({
  title: { text: plain(title), standoff: 8 },
  gridcolor: colour('grid'),
  zerolinecolor: colour('rule'),
  automargin: true,
  ...more,
});

/** An axis whose ticks are names at 0, 1, 2 and so on. @param {string} title @param {string[]} names */
export const namedAxis = (title, names) =>
  axis(title, { tickvals: names.map((_, i) => i), ticktext: names.map(plain), showgrid: false, zeroline: false });

export class Figure {
  #name;
  #plot = element('div', { className: 'plot' });
  #caption = element('span', { className: 'note' });
  #exports = element('span', { className: 'exports' });
  #onClick;
  #isListening = false;

  /** @param {string} name Its id, and the name of its exported files. @param {(point: any) => void} [onClick] */
  constructor(name, onClick) {
    [this.#name, this.#onClick] = [name, onClick];
    this.#exports.append(...['SVG', 'PNG'].map(kind =>
      element('button', { ariaLabel: `Export ${name} as ${kind}`, onclick: () => this.#export(kind.toLowerCase()) }, kind)));
    this.root = element('figure', { id: name }, this.#plot, element('figcaption', {}, this.#caption, this.#exports));
    new ResizeObserver(() => {
      const width = this.#plot.offsetWidth;
      if (width > 0 && this.#plot.layout && this.#plot.layout.width !== width) Plotly.relayout(this.#plot, { width });
    }).observe(this.root);
  }

  /** Shows words in place of the plot. @param {string} text */
  say(text) {
    this.#plot.hidden = this.#exports.hidden = true;
    this.#caption.textContent = text;
  }

  /** @param {Plot} plot @param {string} [caption] */
  async draw({ data, layout: { height = 340, widest, ...layout } }, caption = '') {
    this.#plot.hidden = this.#exports.hidden = false;
    Object.assign(this.#plot.style, { height: `${height}px`, maxWidth: widest ? `${widest}px` : '' });
    this.#caption.textContent = caption;
    await Plotly.react(this.#plot, data, {
      height,
      width: this.#plot.offsetWidth,
      paper_bgcolor: colour('panel'),
      plot_bgcolor: colour('panel'),
      font: { color: colour('text'), family: styles.fontFamily, size: 13 },
      margin: { l: 56, r: 12, t: 30, b: 44 },
      legend: { orientation: 'h', x: 0, y: 1, yanchor: 'bottom', itemclick: false, itemdoubleclick: false },
      hoverlabel: { namelength: -1, bgcolor: colour('page'), bordercolor: colour('rule'), font: { color: colour('text') } },
      ...layout,
    }, { displayModeBar: false, showTips: false });
    if (!this.#isListening) this.#plot.on('plotly_click', (/** @type {any} */ click) => this.#onClick?.(click.points[0]));
    this.#isListening = true;
  }

  /** @param {string} format */
  #export(format) {
    const { offsetWidth: width, offsetHeight: height } = this.#plot;
    return Plotly.downloadImage(this.#plot, { format, filename: this.#name, width, height, scale: format === 'png' ? 3 : 1 });
  }
}
