// The averages that the node and the reports hand to the plots.

/**
 * @typedef {{ x: number, y: number }} Point
 * @typedef {{ source: string, positions: (Point | null)[], problem: string | null }} Montage
 * @typedef {{ name: 'time' | 'frequency' | 'feature' | 'time-frequency', unit: string, points: number[], labels: string[],
 *   frequencies?: number[], unspoilt?: number[][] }} Axis
 * @typedef {{ name: string, n: number, sets: number | null, mean: Float64Array[] | null, ci_low: Float64Array[] | null,
 *   ci_up: Float64Array[] | null, itc: Float64Array[] | null }} Condition
 * @typedef {{ mode: string, interval: string, confidence: number }} Averaging
 * @typedef {{ name: string, unit: string, axis: Axis, channels: string[], averaging: Averaging | null, montage: Montage,
 *   conditions: Condition[], clusters?: import('./clusters.js').Cluster[] }} Averages
 */

/** @param {string} base64 */
export function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** @param {string} base64 Little-endian doubles. */
export const unpackSeries = base64 => new Float64Array(bytesOf(base64).buffer);

/** @param {any} packed Averages whose series are base64. @returns {Averages} */
export function unpack(packed) {
  /** @param {string[] | null} channels */
  const each = channels => channels?.map(unpackSeries) ?? null;
  /** @param {any} condition */
  const open = ({ name, n, sets, mean, ci_low, ci_up, itc }) =>
    ({ name, n, sets, mean: each(mean), ci_low: each(ci_low), ci_up: each(ci_up), itc: each(itc) });
  return { ...packed, conditions: packed.conditions.map(open) };
}

/** @param {number[]} points @param {number} value */
export function nearest(points, value) {
  return points.reduce((best, point, i) => (Math.abs(point - value) < Math.abs(points[best] - value) ? i : best), 0);
}

/** The least and greatest finite value, or an inverted pair of infinities. @param {Iterable<Iterable<number>>} series */
export function extent(series) {
  let least = Infinity, most = -Infinity;
  for (const values of series) {
    for (const value of values) {
      if (Number.isFinite(value)) [least, most] = [Math.min(least, value), Math.max(most, value)];
    }
  }
  return [least, most];
}
