// The clusters of a permutation test: their table, and their marks on a channel's waves.
import { element, format, note, section, symbol, table } from './dom.js';
import { colour, faded } from './figure.js';

/**
 * @typedef {{ mass: number, p: number, start: number, end: number, channels: string[],
 *   stretches: { channel: string, start: number, end: number }[] }} Cluster
 * @typedef {{ method: string, clusters: Cluster[], found: number }} Test
 */

/** @param {Test} test @param {string} unit The unit of the axis. */
export function clusterSection({ method, clusters, found }, unit) {
  const rows = clusters.map(({ start, end, channels, mass, p }) =>
    [`${format(start)} to ${format(end)} ${symbol(unit)}`, channels.join(' '), mass, p]);
  return section('Clusters',
    element('p', {}, method),
    found > 0 ? table(['Extent', 'Channels', 'Mass', 'p'], rows) : element('p', {}, 'There is no cluster, as no t passed the 5% limit.'),
    found > 0 && note(`The largest ${clusters.length} of ${found}. Bars under the grand average mark them: dark where p is below 0.05.`));
}

/**
 * A bar along the foot of the plot wherever a cluster reaches the channel. The first of each cluster bears its p.
 * @param {import('./averages.js').Averages} averages @param {number} channel
 */
export function clusterMarks({ clusters = [], channels, axis: { points } }, channel) {
  const half = (points[1] - points[0]) / 2 || 0;
  return clusters.flatMap(({ p, stretches }) => stretches
    .filter(stretch => stretch.channel.toUpperCase() === channels[channel].toUpperCase())
    .map(({ start, end }, i) => ({
      type: 'rect', x0: start - half, x1: end + half, yref: 'paper', y0: 0, y1: 0.02, line: { width: 0 },
      fillcolor: faded(colour('text'), p < 0.05 ? 0.85 : 0.25),
      label: { text: i === 0 ? `p = ${format(p, 2)}` : '', textposition: 'top center', yanchor: 'bottom', font: { color: colour('text') } },
    })));
}
