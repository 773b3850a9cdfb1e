// Scalp maps side by side on one colour scale, with the nose up and the left ear on the left.
import { extent } from './averages.js';
import { format, shorten } from './dom.js';
import { colour, plain } from './figure.js';
import { Surface } from './surface.js';

/**
 * @typedef {import('./averages.js').Point} Point
 * @typedef {{ title: string, values: number[] }} ScalpMap A value for each channel.
 */

const PIXELS = 120, ROW_HEIGHT = 200, MOST_COLUMNS = 4, LONGEST_TITLE = 24;

// Blue to red through a pale middle, and dark to light, both of which colour-blind readers can order.
export const DIVERGING = [[33, 90, 166], [120, 175, 212], [236, 236, 232], [238, 150, 115], [176, 28, 44]];
export const RISING = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];

/** @type {{ key: string, surface: Surface } | undefined} */
let solved;

/** @param {Point[]} points */
function surfaceOver(points) {
  const key = JSON.stringify(points);
  if (solved?.key !== key) solved = { key, surface: new Surface(points) };
  return solved.surface;
}

/** The red, green and blue at a share of a scale. @param {number[][]} colours @param {number} share */
export function tint(colours, share) {
  const step = Math.min(Math.max(share, 0), 0.9999) * (colours.length - 1);
  const below = colours[Math.floor(step)], above = colours[Math.floor(step) + 1];
  return below.map((part, i) => part + (above[i] - part) * (step % 1));
}

/** @param {(place: Point) => number} shareAt From 0 to 1 along the colours. @param {number} reach @param {number[][]} colours */
function paint(shareAt, reach, colours) {
  const canvas = Object.assign(document.createElement('canvas'), { width: PIXELS, height: PIXELS });
  const image = new ImageData(PIXELS, PIXELS);
  for (let pixel = 0; pixel < PIXELS * PIXELS; pixel++) {
    const x = (2 * (pixel % PIXELS) + 1) / PIXELS - 1, y = 1 - (2 * Math.floor(pixel / PIXELS) + 1) / PIXELS;
    const cover = (1 - Math.hypot(x, y)) * PIXELS / 2;
    if (cover <= 0) continue;
    image.data.set(tint(colours, shareAt({ x: x * reach, y: y * reach })), 4 * pixel);
    image.data[4 * pixel + 3] = 255 * cover;
  }
  canvas.getContext('2d', { willReadFrequently: true })?.putImageData(image, 0, 0);
  return canvas.toDataURL();
}

/** The rim of the map, with a nose and ears. @param {Point} centre @param {number} reach */
function head({ x, y }, reach) {
  const line = { color: colour('muted'), width: 1.5 };
  /** @type {(dx: number, width: number, height: number) => object} */
  const oval = (dx, width, height) => ({ type: 'circle', x0: x + dx - width, x1: x + dx + width, y0: y - height, y1: y + height, line });
  const nose = { type: 'path', path: `M${x - 0.16},${y + reach - 0.01}L${x},${y + reach + 0.16}L${x + 0.16},${y + reach - 0.01}`, line };
  return [oval(0, reach, reach), oval(-reach - 0.05, 0.05, 0.2), oval(reach + 0.05, 0.05, 0.2), nose];
}

/**
 * @param {ScalpMap[]} maps
 * @param {string[]} channels
 * @param {(Point | null)[]} positions
 * @param {{ unit: string, signed?: boolean }} options Unless it is signed, a scale without negative values starts at the least.
 * @returns {import('./figure.js').Plot}
 */
export function scalpPlot(maps, channels, positions, { unit, signed = true }) {
  const columns = Math.min(maps.length, MOST_COLUMNS);
  const placed = positions.flatMap((point, channel) => (point ? [{ ...point, channel }] : []));
  const reach = Math.max(1, ...placed.map(({ x, y }) => Math.hypot(x, y))) + 0.06;
  const [least, most] = extent(maps.map(map => placed.map(({ channel }) => map.values[channel])));
  const size = Number.isFinite(most) ? Math.max(-least, most) || 1 : 1;
  const [low, high, colours] = signed || !(least >= 0 && most > least) ? [-size, size, DIVERGING] : [least, most, RISING];
  const [across, down, rows] = [2 * reach + 0.6, 2 * reach + 0.75, Math.ceil(maps.length / columns)];

  const heads = maps.map((map, i) => {
    const centre = { x: (i % columns) * across, y: -Math.floor(i / columns) * down };
    return { ...map, centre, sites: placed.filter(({ channel }) => Number.isFinite(map.values[channel])) };
  });
  const images = heads.filter(({ sites }) => sites.length > 0).map(({ values, centre, sites }) => ({
    source: paint(surfaceOver(sites).through(sites.map(({ channel }) => (values[channel] - low) / (high - low))), reach, colours),
    xref: 'x', yref: 'y', x: centre.x - reach, y: centre.y + reach, sizex: 2 * reach, sizey: 2 * reach, sizing: 'stretch', layer: 'below',
  }));
  const data = heads.map(({ values, centre, sites }) => ({
    type: 'scatter', mode: 'markers', hoverinfo: 'text',
    x: sites.map(({ x }) => centre.x + x),
    y: sites.map(({ y }) => centre.y + y),
    customdata: sites.map(({ channel }) => channel),
    text: sites.map(({ channel }) => plain(`${channels[channel]}: ${format(values[channel])} ${unit}`)),
    marker: {
      color: sites.map(({ channel }) => values[channel]), coloraxis: 'coloraxis',
      size: placed.length > 64 ? 3 : 5, line: { color: colours === RISING ? '#ccc' : '#222', width: 1 },
    },
  }));
  const bare = { visible: false, fixedrange: true, constrain: 'domain' };
  return {
    data,
    layout: {
      images,
      shapes: heads.flatMap(({ centre }) => head(centre, reach)),
      annotations: heads.map(({ title, centre }) => ({
        text: plain(shorten(title, LONGEST_TITLE)),
        x: centre.x, y: centre.y - reach - 0.05, yanchor: 'top', showarrow: false,
      })),
      coloraxis: {
        cmin: low, cmax: high,
        colorscale: colours.map((rgb, i) => [i / (colours.length - 1), `rgb(${rgb})`]),
        colorbar: { title: { text: plain(unit) }, thickness: 12, lenmode: 'pixels', len: ROW_HEIGHT - 20, outlinewidth: 0 },
      },
      xaxis: { ...bare, range: [-across / 2, (columns - 0.5) * across] },
      yaxis: { ...bare, range: [reach + 0.2 - rows * down, reach + 0.2], scaleanchor: 'x' },
      height: rows * ROW_HEIGHT,
      widest: columns * ROW_HEIGHT + 120,
      margin: { l: 4, r: 70, t: 4, b: 4 },
      showlegend: false,
      hovermode: 'closest',
    },
  };
}
