// The boxes of the running graph from left to right, with a count on each link.
import { shape, shorten } from './dom.js';

/** @typedef {import('./panels.js').Box} Box */

const WIDTH = 100, HEIGHT = 42, ACROSS = 160, DOWN = 62, LONGEST_NAME = 13;

/** A box stands one column after its last input, in the first free row from that input's. @param {Box[]} boxes In running order. */
function arrange(boxes) {
  /** @type {Map<string, { column: number, row: number }>} */
  const cells = new Map();
  const taken = new Set();
  for (const { name, inputs } of boxes) {
    const before = inputs.flatMap(link => cells.get(link.from) ?? []);
    const column = Math.max(-1, ...before.map(cell => cell.column)) + 1;
    let row = before[0]?.row ?? 0;
    while (taken.has(`${column},${row}`)) row++;
    taken.add(`${column},${row}`);
    cells.set(name, { column, row });
    // A long link runs along the row that it starts in.
    for (const cell of before) for (let passed = cell.column; passed < column; passed++) taken.add(`${passed},${cell.row}`);
  }
  return new Map([...cells].map(([name, { column, row }]) => [name, { x: 1 + column * ACROSS, y: 1 + row * DOWN }]));
}

/** @param {Box[]} boxes */
export function graphDiagram(boxes) {
  const places = arrange(boxes);
  /** @param {string} name */
  const placeOf = name => places.get(name) ?? { x: 0, y: 0 };
  const links = boxes.flatMap(box => box.inputs.map(({ from, count }, input) => {
    const [start, end] = [placeOf(from), placeOf(box.name)];
    const [bend, y0, y1] = [end.x - ACROSS + WIDTH, start.y + HEIGHT / 2, end.y + HEIGHT / 2];
    const middle = (bend + end.x) / 2;
    return shape('g', { class: 'link' },
      shape('path', { d: `M${start.x + WIDTH},${y0}H${bend}C${middle},${y0} ${middle},${y1} ${end.x},${y1}` }),
      shape('text', { x: middle, y: y1 + (input === 0 && y0 === y1 ? -5 : 15 * Math.max(input, 1)) }, String(count)));
  }));
  const nodes = boxes.map(({ name, type, failure }) =>
    shape('g', { class: failure ? 'box failed' : 'box', transform: `translate(${placeOf(name).x},${placeOf(name).y})` },
      shape('title', {}, failure ? `${name}: ${failure}` : name),
      shape('rect', { width: WIDTH, height: HEIGHT, rx: 5 }),
      shape('text', { x: WIDTH / 2, y: 18 }, shorten(name, LONGEST_NAME)),
      shape('text', { x: WIDTH / 2, y: 34, class: 'type' }, failure ? 'failed' : type)));

  const width = Math.max(...[...places.values()].map(place => place.x)) + WIDTH + 1;
  const height = Math.max(...[...places.values()].map(place => place.y)) + HEIGHT + 1;
  return shape('svg', { class: 'graph', width, viewBox: `0 0 ${width} ${height}` }, ...links, ...nodes);
}
