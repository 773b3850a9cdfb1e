// Every channel in a cell of its own. The cells share one pair of axes, because a hundred subplots would take seconds to draw.
import { extent } from './averages.js';
import { format, shorten, symbol } from './dom.js';
import { colour, plain } from './figure.js';
import { bandTrace, lineTrace, outline } from './waves.js';

const WIDTH = 0.92, HEIGHT = 0.78;
const MOST_BANDS = 16, MOST_COLUMNS = 12, LONGEST_LABEL = 12;

/** The shared scale is at most three times that of this share of the channels, so that one bad electrode does not flatten the rest. */
const USUAL = 0.75;

/** @param {number[][]} extents Of each channel. @param {number} margin The room to leave for bands, as a share of the range. */
function sharedScale(extents, margin) {
  const lows = extents.map(([low]) => low).sort((a, b) => b - a), highs = extents.map(([, high]) => high).sort((a, b) => a - b);
  const usual = Math.ceil(USUAL * extents.length) - 1, reach = highs[usual] - lows[usual];
  const least = Math.max(Math.min(...lows), lows[usual] - reach), most = Math.min(Math.max(...highs), highs[usual] + reach);
  return [least - margin * (most - least), most + margin * (most - least)];
}

/** @param {number} channels */
const columnsFor = channels => Math.min(Math.ceil(Math.sqrt(channels) * (channels > 4 ? 1.3 : 1)), MOST_COLUMNS);

/** The channel under a point of the grid. @param {number} channels @param {{ x: number, y: number }} point */
export const channelAt = (channels, { x, y }) => Math.floor(y) * columnsFor(channels) + Math.floor(x);

/** @param {import('./waves.js').View} view @returns {import('./figure.js').Plot} */
export function gridPlot({ averages: { axis, channels, unit }, waves, negativeUp, logarithmic }) {
  const columns = columnsFor(channels.length), rows = Math.ceil(channels.length / columns);
  const scaled = logarithmic ? Math.log10 : Number;
  const extents = channels.map((_, channel) => extent(waves.map(wave => wave.mean[channel].map(scaled))));
  const banded = waves.filter(wave => wave.low && channels.length <= MOST_BANDS);
  const [least, most] = sharedScale(extents, banded.length > 0 ? 0.15 : 0);

  /** @type {(channel: number, row: number) => number} */
  const xOf = (channel, row) => (channel % columns) + (WIDTH * row) / Math.max(axis.points.length - 1, 1);
  /** @type {(channel: number, value: number) => number} */
  const yOf = (channel, value) => {
    const share = Math.min(Math.max((scaled(logarithmic ? Math.max(value, 0) : value) - least) / (most - least || 1), 0), 1);
    return Math.floor(channel / columns) + 0.98 - HEIGHT * (negativeUp ? 1 - share : share);
  };
  /** One broken line through all cells. @param {(channel: number) => { row: number, value: number }[]} pointsOf */
  const through = pointsOf => {
    const [x, y] = /** @type {number[][]} */ ([[], []]);
    for (const channel of channels.keys()) {
      for (const { row, value } of [...pointsOf(channel), { row: NaN, value: NaN }]) {
        x.push(xOf(channel, row));
        y.push(yOf(channel, value));
      }
    }
    return { x, y };
  };

  const zero = axis.name === 'time' ? axis.points.findIndex(time => time >= 0) : 0;
  const rules = through(() => [
    { row: 0, value: 0 }, { row: axis.points.length - 1, value: 0 }, { row: NaN, value: NaN },
    { row: Math.max(zero, 0), value: -Infinity }, { row: Math.max(zero, 0), value: Infinity },
  ]);
  const bands = banded.map(wave => {
    const { x, y } = through(channel => outline(wave, channel));
    return bandTrace(wave, x, y);
  });
  const lines = waves.map(wave => ({
    ...lineTrace(wave),
    ...through(channel => Array.from(wave.mean[channel], (value, row) => ({ row, value }))),
    line: { ...wave.line, width: 1.2 },
    hoverinfo: 'none',
  }));
  const labels = {
    type: 'scatter', mode: 'text', textposition: 'middle right', textfont: { size: 12 },
    hoverinfo: 'none', showlegend: false, cliponaxis: false,
    x: channels.map((_, channel) => xOf(channel, 0)),
    y: channels.map((_, channel) => Math.floor(channel / columns) + 0.12),
    text: channels.map(label => plain(shorten(label, LONGEST_LABEL))),
  };

  const across = axis.name === 'feature'
    ? axis.labels.join(', ')
    : `${format(axis.points[0])} to ${format(axis.points.at(-1))} ${symbol(axis.unit)}`;
  const [bottom, top] = (negativeUp ? [most, least] : [least, most]).map(value => format(logarithmic ? 10 ** value : value));
  const title = `Each cell: ${across} across, ${bottom} to ${top} ${symbol(unit)} upwards${logarithmic ? ' (logarithmic)' : ''}`;
  const bare = { showgrid: false, zeroline: false, showticklabels: false, fixedrange: true };
  return {
    data: [
      { type: 'scatter', mode: 'lines', ...rules, line: { color: colour('rule'), width: 1 }, hoverinfo: 'skip', showlegend: false },
      ...bands, ...lines, labels,
    ],
    layout: {
      xaxis: { ...bare, range: [0, columns], title: { text: plain(title), font: { size: 13 } } },
      yaxis: { ...bare, range: [rows, 0] },
      height: Math.max(380, 70 + 60 * rows),
      margin: { l: 8, r: 4, t: 30, b: 36 },
      showlegend: true,
      hovermode: 'closest',
      hoverdistance: 40,
    },
  };
}
