// Heat maps of one channel's power and coherence, with a row for each condition. Plotly's basic build has none, so they are images.
import { extent } from './averages.js';
import { format, shorten, symbol } from './dom.js';
import { axis, colour, faded, plain } from './figure.js';
import { DIVERGING, RISING, tint } from './scalp.js';

/**
 * @typedef {import('./averages.js').Axis} Axis
 * @typedef {import('./waves.js').View} View
 * @typedef {{ low: number, high: number, colours: number[][] }} Scale
 * @typedef {{ title: string, unit: string, maps: Float64Array[], isSigned: boolean }} Measure
 */

const MOST_ROWS = 6, ROW_HEIGHT = 220, ROW_GAP = 46, TOP = 74, BOTTOM = 44, MOST_TICKS = 8, MOST_HOVER_TIMES = 150, LONGEST_TITLE = 40;

/** An image is smoothed as it is stretched, so each frequency gets enough pixels to keep its borders. */
const IMAGE_HEIGHT = 400;

/** The series of one frequency in time. @param {Axis} axis @param {Float64Array} map @param {number} frequency */
export const atFrequency = ({ points }, map, frequency) => map.subarray(frequency * points.length, (frequency + 1) * points.length);

/** What the edges spoil can be far larger than the response, so it has no say in the scale. @param {Axis} axis @param {Measure} measure */
function scaleOf(axis, { maps, isSigned }) {
  const [least, most] = extent(maps.flatMap(map => axis.labels.map((_, frequency) => {
    const [from, to] = axis.unspoilt?.[frequency] ?? [-Infinity, Infinity];
    return atFrequency(axis, map, frequency).filter((_, i) => axis.points[i] >= from && axis.points[i] <= to);
  })));
  const size = Number.isFinite(most) ? Math.max(-least, most) || 1 : 1;
  return isSigned || least < 0 ? { low: -size, high: size, colours: DIVERGING } : { low: 0, high: size, colours: RISING };
}

/** @param {Axis} axis @param {Float64Array} map @param {Scale} scale */
function paint({ points: { length: width }, labels: { length: frequencies } }, map, { low, high, colours }) {
  const tall = Math.ceil(IMAGE_HEIGHT / frequencies), line = new Uint8ClampedArray(4 * width);
  const image = new ImageData(width, tall * frequencies);
  for (let frequency = 0; frequency < frequencies; frequency++) {
    for (let time = 0; time < width; time++) {
      const value = map[frequency * width + time];
      line.set(Number.isNaN(value) ? [0, 0, 0, 0] : [...tint(colours, (value - low) / (high - low)), 255], 4 * time);
    }
    for (let copy = 0; copy < tall; copy++) image.data.set(line, ((frequencies - 1 - frequency) * tall + copy) * line.length);
  }
  const canvas = Object.assign(document.createElement('canvas'), { width, height: image.height });
  canvas.getContext('2d', { willReadFrequently: true })?.putImageData(image, 0, 0);
  return canvas.toDataURL();
}

/** A veil over each end, as far as the wavelets reach. @param {Axis} axis @param {number[]} ends */
function veils({ unspoilt = [] }, ends) {
  return unspoilt.length === 0 ? [] : ends.map((end, side) => {
    const steps = unspoilt.map((times, frequency) => `L${times[side]},${frequency - 0.5}L${times[side]},${frequency + 0.5}`);
    return {
      type: 'path', path: `M${end},-0.5${steps.join('')}L${end},${unspoilt.length - 0.5}Z`,
      fillcolor: faded(colour('panel'), 0.65), line: { color: colour('muted'), width: 1, dash: 'dot' },
    };
  });
}

/** An unseen line through the map, whose points answer the pointer. @param {Axis} axis @param {Float64Array} map @param {string} unit */
function probe({ points, labels }, map, unit) {
  const step = Math.ceil(points.length / MOST_HOVER_TIMES);
  const cells = labels.flatMap((_, y) => points.flatMap((x, i) => (i % step ? [] : [{ x, y, value: map[y * points.length + i] }])));
  return {
    type: 'scatter', mode: 'lines', line: { width: 0 }, hoverinfo: 'text',
    x: cells.map(({ x }) => x), y: cells.map(({ y }) => y),
    text: cells.map(({ x, y, value }) => plain(`${labels[y]}, ${format(x)} s: ${format(value)} ${unit}`)),
  };
}

/** @param {Scale} scale @param {string} title @param {number[]} domain */
const colourBar = ({ low, high, colours }, title, [left, right]) => ({
  type: 'scatter', mode: 'markers', x: [null], y: [null], hoverinfo: 'skip',
  marker: {
    color: [low], cmin: low, cmax: high, colorscale: colours.map((rgb, i) => [i / (colours.length - 1), `rgb(${rgb})`]),
    colorbar: {
      title: { text: plain(title), side: 'top' }, orientation: 'h', thickness: 10, outlinewidth: 0,
      x: left, xanchor: 'left', xpad: 0, len: right - left, y: 1, yanchor: 'bottom', ypad: 0,
    },
  },
});

/** @param {View} view @returns {import('./figure.js').Plot} */
export function heatPlot({ averages: { axis: grid, channels, unit }, waves, channel }) {
  const shown = waves.length > MOST_ROWS ? [...waves.slice(0, MOST_ROWS - 1), waves[waves.length - 1]] : waves;
  const { points, frequencies = [] } = grid;
  const half = (points[points.length - 1] - points[0]) / (points.length - 1) / 2 || 0.5;
  const ends = [points[0] - half, points[points.length - 1] + half];
  const ticks = frequencies.map((_, i) => i).filter(i => i % Math.ceil(frequencies.length / MOST_TICKS) === 0);
  const inner = shown.length * (ROW_HEIGHT + ROW_GAP) - ROW_GAP / 3;
  /** @type {Measure[]} */
  const measures = [
    { title: `Power at ${channels[channel]}`, unit: symbol(unit), maps: shown.map(wave => wave.mean[channel]), isSigned: unit === 'dB' },
    { title: 'Inter-trial coherence', unit: '', maps: shown.map(wave => wave.itc?.[channel] ?? new Float64Array()), isSigned: false },
  ];

  /** @type {import('./figure.js').Plot} */
  const { data, layout } = { data: [], layout: { images: [], shapes: [], annotations: [] } };
  measures.forEach((measure, column) => {
    const [scale, domain] = [scaleOf(grid, measure), [0.52 * column, 0.52 * column + 0.48]];
    data.push(colourBar(scale, measure.title + (measure.unit && ` (${measure.unit})`), domain));
    measure.maps.forEach((map, row) => {
      const id = row + column === 0 ? '' : 2 * row + column + 1, [xref, yref] = [`x${id}`, `y${id}`];
      const floor = (shown.length - 1 - row) * (ROW_HEIGHT + ROW_GAP), fixed = { showgrid: false, zeroline: false, fixedrange: true };
      layout[`xaxis${id}`] = axis(floor === 0 ? 'Time (s)' : '', { ...fixed, domain, anchor: yref, range: ends });
      layout[`yaxis${id}`] = axis(column === 0 ? 'Frequency (Hz)' : '', {
        ...fixed, domain: [floor / inner, (floor + ROW_HEIGHT) / inner], anchor: xref, range: [-0.5, frequencies.length - 0.5],
        tickvals: ticks, ticktext: ticks.map(i => format(frequencies[i])), showticklabels: column === 0,
      });
      layout.images.push({
        source: paint(grid, map, scale), xref, yref, layer: 'below', sizing: 'stretch',
        x: ends[0], sizex: ends[1] - ends[0], y: frequencies.length - 0.5, sizey: frequencies.length,
      });
      const onset = { type: 'line', x0: 0, x1: 0, y0: -0.5, y1: frequencies.length - 0.5, line: { color: '#888', width: 1 } };
      layout.shapes.push(...[...veils(grid, ends), onset].map(shape => ({ ...shape, xref, yref })));
      layout.annotations.push({
        text: plain(column === 0 ? shorten(shown[row].label, LONGEST_TITLE) : chance(map, shown[row].n)), showarrow: false,
        xref: `${xref} domain`, yref: `${yref} domain`, x: 0, y: 1, xanchor: 'left', yanchor: 'bottom',
      });
      data.push({ ...probe(grid, map, measure.unit), xaxis: xref, yaxis: yref });
    });
  });
  const margin = { l: 56, r: 12, t: TOP, b: BOTTOM };
  const height = inner + TOP + BOTTOM;
  return { data, layout: { ...layout, margin, height, showlegend: false, hovermode: 'closest', hoverdistance: -1 } };
}

/**
 * The coherence that random phases pass at one point in twenty, by Rayleigh's test. A difference has no such level.
 * @param {Float64Array} map @param {number} [epochs]
 */
function chance(map, epochs) {
  if (!epochs || map.some(value => value < 0)) return '';
  return epochs < 5 ? 'Too few epochs to tell' : `Chance (p = 0.05): ${format(Math.sqrt(-Math.log(0.05) / epochs), 2)}`;
}

/** @param {View} view */
export const heatCaption = ({ averages: { axis: { unspoilt } }, waves }) => [
  unspoilt?.length ? 'Veiled: the wavelet reaches past the epoch, so the values are spoilt.' : 'The spoilt edges are not known.',
  'Click a map for the scalp at that point.',
  waves.length > MOST_ROWS && `${MOST_ROWS} of the ${waves.length} maps are shown.`,
].filter(Boolean).join(' ');
