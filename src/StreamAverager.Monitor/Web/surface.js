// A smooth surface through the values at the electrodes, by multiquadric interpolation.

/** @typedef {import('./averages.js').Point} Point */

const SMOOTHNESS = 0.25;

/** Keeps the equations solvable when two electrodes share a place. */
const RIDGE = 1e-6;

/** @type {(a: Point, b: Point) => number} */
const kernel = (a, b) => -Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + SMOOTHNESS ** 2);

/** Gauss-Jordan elimination with row pivoting. @param {number[][]} matrix */
function invert(matrix) {
  const size = matrix.length;
  const rows = matrix.map((row, i) => Float64Array.from([...row, ...row.map((_, j) => Number(i === j))]));
  for (let step = 0; step < size; step++) {
    const pivot = rows.reduce((best, row, i) => (i > step && Math.abs(row[step]) > Math.abs(rows[best][step]) ? i : best), step);
    const lead = rows[pivot].map(value => value / rows[pivot][step]);
    [rows[pivot], rows[step]] = [rows[step], lead];
    for (const row of rows) {
      const factor = row === lead ? 0 : row[step];
      for (let j = step; j < 2 * size; j++) row[j] -= factor * lead[j];
    }
  }
  return rows.map(row => row.subarray(size));
}

export class Surface {
  #points;
  #inverse;

  /** @param {Point[]} points */
  constructor(points) {
    this.#points = points;
    // The last row and column add a constant term, so that equal values give a flat map.
    const equations = points.map(a => [...points.map(b => kernel(a, b) + (a === b ? RIDGE : 0)), 1]);
    this.#inverse = invert([...equations, [...points.map(() => 1), 0]]);
  }

  /** @param {number[]} values One for each point. @returns {(place: Point) => number} */
  through(values) {
    const weights = this.#inverse.map(row => values.reduce((sum, value, i) => sum + row[i] * value, 0));
    return place => this.#points.reduce((sum, point, i) => sum + weights[i] * kernel(place, point), weights[values.length]);
  }
}
