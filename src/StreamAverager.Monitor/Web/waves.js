// Averages against their axis: one channel with its bands, or all channels on top of each other.
import { clusterMarks } from './clusters.js';
import { symbol } from './dom.js';
import { axis, colour, faded, namedAxis, plain } from './figure.js';

/**
 * @typedef {import('./averages.js').Averages} Averages
 * @typedef {import('./figure.js').Plot} Plot
 * @typedef {object} Wave A condition or a difference, ready to draw.
 * @property {string} name
 * @property {string} label
 * @property {{ color: string, dash: string }} line
 * @property {Float64Array[]} mean One series for each channel.
 * @property {Float64Array[] | null} [low]
 * @property {Float64Array[] | null} [up]
 * @property {Float64Array[] | null} [itc] The coherence of time-frequency maps, whose power is the mean.
 * @property {number} [n] Its epochs, if they are one recording's.
 * @property {boolean} [isDifference]
 * @typedef {object} View What the user has chosen to see.
 * @property {Averages} averages
 * @property {Wave[]} waves
 * @property {Averages[]} behind Sets to draw faintly, such as the subjects of a grand average.
 * @property {number} channel
 * @property {[number, number]} rows The first and last row of the scalp map.
 * @property {boolean} negativeUp
 * @property {boolean} logarithmic
 */

/** @param {Wave} wave */
export const lineTrace = wave => ({ type: 'scatter', mode: 'lines', name: plain(wave.label), line: { ...wave.line, width: 2 } });

/** @param {Wave} wave @param {number[]} x @param {number[]} y */
export const bandTrace = (wave, x, y) =>
  ({ type: 'scatter', mode: 'none', x, y, fill: 'toself', fillcolor: faded(wave.line.color, 0.2), hoverinfo: 'skip', showlegend: false });

/**
 * The rows around a band, out along the top and back along the bottom, where both limits are finite.
 * @param {Wave} wave @param {number} channel
 */
export function outline({ low, up }, channel) {
  if (!low || !up) return [];
  const rows = [...low[channel].keys()].filter(row => Number.isFinite(low[channel][row] + up[channel][row]));
  return [...rows.map(row => ({ row, value: up[channel][row] })), ...rows.reverse().map(row => ({ row, value: low[channel][row] }))];
}

/** @param {View} view @returns {Plot} */
export function channelPlot(view) {
  const { averages, waves, channel } = view;
  const x = averages.axis.points;
  const layout = layoutOf(view, averages.channels[channel]);
  if (averages.axis.name === 'feature') return { data: waves.map(wave => barTrace(wave, x, channel)), layout };

  layout.shapes.push(...clusterMarks(averages, channel));
  const bands = waves.map(wave => {
    // A logarithmic axis has no place for a limit below zero, so that edge runs a decade under the mean.
    const edge = outline(wave, channel);
    const y = edge.map(({ row, value }) => (view.logarithmic && value <= 0 ? wave.mean[channel][row] / 10 : value));
    return bandTrace(wave, edge.map(({ row }) => x[row]), y);
  });
  const lines = waves.map(wave => ({ ...lineTrace(wave), x, y: wave.mean[channel] }));
  return { data: [...waves.map(wave => behindTrace(view, wave)), ...bands, ...lines], layout };
}

/** @param {View} view @returns {Plot} */
export function butterflyPlot(view) {
  const { averages: { axis: { points }, channels }, waves, channel } = view;
  const all = waves.map(wave => ({ ...faintTrace(wave, points, wave.mean, channels), hoverinfo: 'text+x+y' }));
  const chosen = waves.map(wave => ({ ...lineTrace(wave), x: points, y: wave.mean[channel] }));
  const edges = chosen.map(({ x, y }) => ({ x, y, line: { color: colour('panel'), width: 6 }, hoverinfo: 'skip', showlegend: false }));
  const layout = { ...layoutOf(view, `All channels, ${channels[channel]} in bold`), hovermode: 'closest' };
  return { data: [...all, ...edges, ...chosen], layout };
}

/**
 * Many series as one trace with gaps, which draws far faster than a trace each.
 * @param {Wave} wave @param {number[]} points @param {Float64Array[]} series @param {string[]} names
 */
function faintTrace(wave, points, series, names) {
  const stride = points.length + 1;
  const [x, y] = [0, 1].map(() => new Float64Array(stride * series.length).fill(NaN));
  series.forEach((values, i) => {
    x.set(points, i * stride);
    y.set(values, i * stride);
  });
  const text = names.flatMap(name => Array(stride).fill(plain(name)));
  const color = faded(wave.line.color, Math.min(0.45, 1.6 / Math.sqrt(series.length)));
  return { type: 'scatter', mode: 'lines', x, y, text, line: { color, width: 1 }, showlegend: false };
}

/** @param {View} view @param {Wave} wave */
function behindTrace({ averages, behind, channel }, wave) {
  const series = behind.flatMap(set => {
    const values = set.conditions.find(condition => condition.name === wave.name)?.mean?.[set.channels.indexOf(averages.channels[channel])];
    return values ? [values] : [];
  });
  return { ...faintTrace(wave, averages.axis.points, series, []), hoverinfo: 'skip' };
}

/** @param {Wave} wave @param {number[]} x @param {number} channel */
function barTrace({ label, line, mean, low, up }, x, channel) {
  const y = mean[channel];
  const error_y = low && up && {
    array: y.map((value, i) => up[channel][i] - value),
    arrayminus: y.map((value, i) => value - low[channel][i]),
    color: colour('text'),
  };
  return { type: 'bar', name: plain(label), x, y, marker: { color: line.color }, error_y: error_y ?? {} };
}

/** @param {string} title @param {string} unit */
const withUnit = (title, unit) => (unit ? `${title} (${symbol(unit)})` : title);

/** @param {View} view @param {string} subject */
function layoutOf({ averages, rows: [first, last], negativeUp, logarithmic }, subject) {
  const { name, unit, points, labels } = averages.axis;
  const title = withUnit(subject, averages.unit);
  const mapped = { type: 'rect', x0: points[first], x1: points[last], yref: 'paper', y0: 0, y1: 1, layer: 'below' };
  return {
    xaxis: name === 'feature'
      ? namedAxis('', labels)
      : axis(withUnit(name === 'time' ? 'Time' : 'Frequency', unit), { range: [points[0], points.at(-1)], hoverformat: '.4~g' }),
    yaxis: axis(title, {
      type: logarithmic ? 'log' : 'linear', minorloglabels: 'complete', autorange: negativeUp ? 'reversed' : true, hoverformat: '.3~g',
    }),
    shapes: name === 'feature' || averages.montage.problem
      ? []
      : [{ ...mapped, fillcolor: faded(colour('muted'), 0.15), line: { color: colour('muted'), width: 1, dash: 'dot' } }],
    showlegend: true,
    hovermode: 'x unified',
    // A zoom outlasts new data, but not a change of what the axes mean.
    uirevision: [averages.name, title, negativeUp, logarithmic].join(),
  };
}
