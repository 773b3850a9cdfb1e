// The live page. It asks for a snapshot only when it has drawn the last one, so the node never has anything queued for it.
import { unpack } from './averages.js';
import { byId, clockTime, element, fill, flag, labelled, setOptions } from './dom.js';
import { Explorer } from './explorer.js';
import { graphDiagram } from './graph.js';
import { losses, measures, streams, trials, warnings } from './panels.js';

/** @typedef {import('./panels.js').Status} Status */

const PAUSE_MS = 300, PATIENCE_MS = 10_000;

/** After a slow drawing the page rests this many times as long, since it may share a PC with the amplifier's software. */
const REST = 4;

const PANELS = { trials, measures, losses, streams, warnings, graph: (/** @type {Status} */ status) => [graphDiagram(status.boxes)] };

const box = element('select');
const explorer = new Explorer(labelled('Box', box));
let drawn = '';

/** The node has refused or is away, as opposed to a fault of this page. */
class NoAnswer extends Error {}

/** @param {any} error */
function complaint(error) {
  if (!(error instanceof NoAnswer)) reportError(error);
  return flag('bad', `✕ ${error.message}`);
}

/** @param {string} path @param {RequestInit} [options] */
async function ask(path, options = { signal: AbortSignal.timeout(PATIENCE_MS) }) {
  // The origin leaves out a password in the page's address, which fetch would refuse.
  const answer = await fetch(new URL(path, location.origin), options)
    .then(response => response.json())
    .catch(() => ({ error: 'The node is not answering.' }));
  if (answer.error) throw new NoAnswer(answer.error);
  return answer;
}

/**
 * Leaves what has not changed in place, so that text can be selected.
 * @param {Element} parent @param {import('./dom.js').Child[]} children
 */
function update(parent, children) {
  const fresh = fill(parent.cloneNode(/* deep */ false), ...children);
  if (!fresh.isEqualNode(parent)) parent.replaceChildren(...fresh.childNodes);
}

/** @param {Status} status */
async function showAverages({ started, resets, boxes, accounts }) {
  const holders = boxes.filter(each => each.has_averages);
  box.parentElement.hidden = holders.length < 2;
  setOptions(box, holders.map(each => each.name));
  const state = JSON.stringify([started, resets, box.value, holders, accounts.map(account => account.conditions.length)]);
  if (state === drawn) return;
  if (holders.length === 0) explorer.say('There are no averages yet. They appear here once the streams of an averaging box are found.');
  else await explorer.show(unpack(await ask(`/api/averages?${new URLSearchParams({ box: box.value, encoding: 'base64' })}`)));
  drawn = state;
}

async function refresh() {
  /** @type {Status} */
  const status = await ask('/api/status');
  for (const [id, contentsOf] of Object.entries(PANELS)) {
    const contents = contentsOf(status);
    byId(id).parentElement.hidden = contents.length === 0;
    update(byId(id), contents);
  }
  const latest = status.warnings[0];
  update(byId('warned'), [latest && `▲ Last warning at ${clockTime(latest.time)}`]);
  await showAverages(status);
  const missing = status.sources.filter(source => !source.connected).map(source => source.box);
  if (status.boxes.some(each => each.failure)) return flag('bad', '✕ A box has stopped');
  return missing.length > 0 ? flag('bad', `… Waiting for ${missing.join(', ')}`) : flag('good', '● Live');
}

/** @param {boolean} isAnswering @param {HTMLElement} state */
function showConnection(isAnswering, state) {
  document.body.classList.toggle('stale', !isAnswering);
  byId('save').disabled = byId('reset').disabled = !isAnswering;
  update(byId('connection'), [state]);
}

/** @param {string} path @param {string} done */
async function command(path, done) {
  fill(byId('notice'), 'Saving…');
  try {
    const { files } = await ask(path, { method: 'POST' });
    fill(byId('notice'), `${done}${files.length > 0 ? `Saved ${files.join(', ')}` : 'There was nothing to save.'}`);
  } catch (error) {
    fill(byId('notice'), complaint(error));
  }
}

byId('averages').replaceWith(explorer.root);
explorer.say('');
byId('save').onclick = () => command('/api/save', '');
byId('reset').onclick = () => confirm('Save the averages and start them again from zero?') && command('/api/reset', 'Reset. ');

for (;;) {
  let took = 0;
  try {
    const began = performance.now();
    if (!document.hidden) showConnection(true, await refresh());
    took = performance.now() - began;
  } catch (error) {
    showConnection(false, complaint(error));
  }
  await new Promise(resolve => setTimeout(resolve, Math.min(Math.max(PAUSE_MS, REST * took), 2000)));
}
