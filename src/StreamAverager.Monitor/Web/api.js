// Asking the node.
import { bytesOf } from './averages.js';
import { flag } from './dom.js';

const PATIENCE_MS = 10_000;

/** The node has refused or is away, as opposed to a fault of this page. */
class NoAnswer extends Error {}

/** @param {any} error */
export function complaint(error) {
  if (!(error instanceof NoAnswer)) reportError(error);
  return flag('bad', `✕ ${error.message}`);
}

/** @param {string} path @param {RequestInit} options */
async function ask(path, options) {
  // The origin leaves out a password in the page's address, which fetch would refuse.
  const answer = await fetch(new URL(path, location.origin), options)
    .then(response => response.json())
    .catch(() => ({ error: 'The node is not answering.' }));
  if (answer.error) throw new NoAnswer(answer.error);
  return answer;
}

/** @param {string} path @param {Record<string, string | number>} [query] Empty values are left out. */
export function get(path, query = {}) {
  const search = new URLSearchParams(Object.entries(query).flatMap(([key, value]) => (value === '' ? [] : [[key, String(value)]])));
  return ask(search.size > 0 ? `${path}?${search}` : path, { signal: AbortSignal.timeout(PATIENCE_MS) });
}

/** @param {string} path @param {object} [body] */
export const post = (path, body) =>
  ask(path, { method: 'POST', ...(body && { body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } }) });

/** @param {string} base64 Little-endian floats. */
export const unpackFloats = base64 => new Float32Array(bytesOf(base64).buffer);
