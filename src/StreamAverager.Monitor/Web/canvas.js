// Drawing on a canvas, for pictures with more points than plotly.js can redraw several times a second.
import { colour } from './figure.js';

/** A cleared pen that draws in CSS pixels. @param {HTMLCanvasElement} canvas @param {number} height */
export function penOf(canvas, height) {
  canvas.style.height = `${height}px`;
  const width = canvas.clientWidth;
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.textBaseline = 'middle';
  return { pen, width };
}

/**
 * @param {CanvasRenderingContext2D} pen @param {string} text @param {number} x @param {number} y
 * @param {{ ink?: string, align?: CanvasTextAlign, size?: number }} [style] The ink is a colour of style.css.
 */
export function write(pen, text, x, y, { ink = 'muted', align = 'left', size = 11 } = {}) {
  Object.assign(pen, { fillStyle: colour(ink), textAlign: align, font: `${size}px system-ui, sans-serif` });
  pen.fillText(text, x, y);
  return pen.measureText(text).width;
}

/** The least of 1, 2 and 5 times a power of ten that is at least a value. @param {number} value */
export function roundUp(value) {
  if (!(value > 0 && value < Infinity)) return 1;
  const power = 10 ** Math.floor(Math.log10(value));
  return Number(([1, 2, 5, 10].map(step => step * power).find(round => round >= value) ?? value).toPrecision(1));
}

/** Of the finite values; NaN if there is none. @param {ArrayLike<number>} values @param {number} share */
export function quantile(values, share) {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  return sorted[Math.round(share * (sorted.length - 1))] ?? NaN;
}
