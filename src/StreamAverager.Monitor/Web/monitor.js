// The live page. It asks for a snapshot only when it has drawn the last one, so the node never has anything queued for it.
import { complaint, get, post } from './api.js';
import { unpack } from './averages.js';
import { byId, clockTime, element, fill, labelled, setOptions, update } from './dom.js';
import { Electrodes } from './electrodes.js';
import { Explorer } from './explorer.js';
import { graphDiagram } from './graph.js';
import { condition, headline } from './headline.js';
import { losses, measures, notes, streams, trials, warnings } from './panels.js';
import { Retuning } from './retuning.js';
import { SingleTrials } from './single-trials.js';
import { Traces } from './traces.js';

/** @typedef {import('./panels.js').Status} Status */

const PAUSE_MS = 300, HIDDEN_PAUSE_MS = 20_000;

/** After a slow drawing the page rests this many times as long, since it may share a PC with the amplifier's software. */
const REST = 4;

const box = element('select');
const explorer = new Explorer(labelled('Box', box));
const retuning = new Retuning(byId('settings'), byId('notice'));
const traces = new Traces(byId('traces'));
const singleTrials = new SingleTrials(byId('single'), choose);
const electrodes = new Electrodes(byId('electrodes'), retuning, choose);
let drawn = '', askedAt = -Infinity;

/** @type {Record<string, (status: Status) => import('./dom.js').Child[]>} */
const PANELS = {
  trials, measures, losses, streams, notes, warnings,
  limits: () => retuning.limitTables(singleTrials.answer?.limits ?? []),
  graph: status => [graphDiagram(status.boxes)],
};

/** @param {string} label */
function choose(label) {
  electrodes.choose(label);
  singleTrials.choose(label);
}

/** @param {Status} status */
async function showAverages({ started, resets, retuning, boxes, accounts }) {
  const holders = boxes.filter(each => each.has_averages);
  box.parentElement.hidden = holders.length < 2;
  setOptions(box, holders.map(each => each.name));
  const state = JSON.stringify([started, resets, retuning?.changes, box.value, holders, accounts.map(each => each.conditions.length)]);
  if (state === drawn) return;
  if (holders.length === 0) explorer.say('There are no averages yet. They appear here once the streams of an averaging box are found.');
  else await explorer.show(unpack(await get('/api/averages', { box: box.value, encoding: 'base64' })));
  drawn = state;
}

async function refresh() {
  /** @type {[Status, { channels: import('./electrodes.js').Electrode[] }]} */
  const [status, { channels }] = await Promise.all([get('/api/status'), get('/api/channels')]);
  await Promise.all([retuning.refresh(status), singleTrials.refresh(status), traces.refresh(status, channels, electrodes.chosen)]);
  update(byId('headline'), headline(status, channels, singleTrials.answer, singleTrials.age));
  electrodes.show(channels, status.sources.every(({ box, connected, silent }) =>
    (connected && !silent) || !channels.some(channel => channel.box === box)));
  for (const [id, contentsOf] of Object.entries(PANELS)) {
    const contents = contentsOf(status);
    byId(id).parentElement.hidden = contents.length === 0;
    update(byId(id), contents);
  }
  const latest = status.warnings[0];
  update(byId('warned'), [latest && `▲ Last warning at ${clockTime(latest.time)}`]);
  await showAverages(status);
  return condition(status);
}

/** @param {boolean} isAnswering @param {HTMLElement} state */
function showConnection(isAnswering, state) {
  document.body.classList.toggle('stale', !isAnswering);
  byId('save').disabled = byId('reset').disabled = !isAnswering;
  update(byId('connection'), [state]);
  if (!isAnswering) fill(byId('headline'), 'What is below is out of date.');
}

/** @param {string} path @param {string} done */
async function command(path, done) {
  fill(byId('notice'), 'Saving…');
  try {
    const { files } = await post(path);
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
    // A hidden tab asks just often enough that the node goes on keeping single trials for it.
    if (!document.hidden || began - askedAt > HIDDEN_PAUSE_MS) {
      askedAt = began;
      showConnection(true, await refresh());
    }
    took = performance.now() - began;
  } catch (error) {
    showConnection(false, complaint(error));
  }
  await new Promise(resolve => setTimeout(resolve, Math.min(Math.max(PAUSE_MS, REST * took), 2000)));
}
