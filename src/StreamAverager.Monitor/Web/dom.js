// Building the page. Strings only ever become text nodes, so nothing from a stream or a file is read as markup.

/** @typedef {Node | string | null | undefined | false} Child */

/**
 * @param {string} tag
 * @param {Record<string, unknown>} [properties]
 * @param {...Child} children
 * @returns {any}
 */
export function element(tag, properties = {}, ...children) {
  return fill(Object.assign(document.createElement(tag), properties), ...children);
}

/** @param {Element} parent @param {...Child} children */
export function fill(parent, ...children) {
  parent.replaceChildren(.../** @type {(Node | string)[]} */ (children.filter(Boolean)));
  return parent;
}

/** An SVG element. @param {string} tag @param {Record<string, string | number>} attributes @param {...(Node | string)} children */
export function shape(tag, attributes, ...children) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children.filter(Boolean));
  return node;
}

/**
 * Leaves what has not changed in place, so that text can be selected and a button keeps its focus.
 * @param {Element} parent @param {Child[]} children
 */
export function update(parent, children) {
  const fresh = fill(/** @type {Element} */ (parent.cloneNode(/* deep */ false)), ...children);
  if (!fresh.isEqualNode(parent)) parent.replaceChildren(...fresh.childNodes);
}

/** @param {string} id @returns {any} */
export const byId = id => document.getElementById(id);

/** @param {string} text */
export const note = text => element('p', { className: 'note' }, text);

/** @param {'good' | 'bad'} kind @param {string} text */
export const flag = (kind, text) => element('span', { className: kind }, text);

/** @param {string} title @param {...Child} children */
export const section = (title, ...children) => element('section', {}, element('h2', {}, title), ...children);

/** @param {string} text @param {HTMLElement} control */
export function labelled(text, control) {
  control.ariaLabel = text;
  return control.matches('[type=checkbox]') ? element('label', {}, control, text) : element('label', {}, text, control);
}

/**
 * Gives a list new options, and keeps the choice if it is still among them.
 * @param {HTMLSelectElement} select @param {string[]} options @param {string} [fallback]
 */
export function setOptions(select, options, fallback = options[0]) {
  if (options.length === select.length && options.every((option, i) => option === select.options[i].value)) return select;
  const chosen = select.length > 0 && options.includes(select.value) ? select.value : fallback;
  fill(select, ...options.map(option => new Option(option, option, false, option === chosen)));
  return select;
}

/** @param {number | null | undefined} value @param {number} [digits] Significant ones; whole numbers keep all of theirs. */
export function format(value, digits = 3) {
  if (value == null || !Number.isFinite(value)) return '–';
  return Number.isInteger(value) ? String(value) : String(Number(value.toPrecision(digits)));
}

/** @param {string} text @param {number} longest */
export const shorten = (text, longest) => (text.length > longest ? `${text.slice(0, longest - 1)}…` : text);

/** @param {string} time In ISO 8601. */
export const clockTime = time => new Date(time).toLocaleTimeString('en-GB');

/** @param {string} unit As a stream spells it. */
export const symbol = unit =>
  unit.replaceAll('microvolts', 'µV').replace('seconds', 's').replace('hertz', 'Hz').replaceAll('^2', '²');

/** @param {string[]} headings @param {(Child | number)[][]} rows The first cell of each is its heading. */
export function table(headings, rows) {
  /** @type {(value: Child | number, column: number) => HTMLElement} */
  const cell = (value, column) =>
    element(column ? 'td' : 'th', { scope: 'row' }, typeof value === 'number' ? format(value) : value ?? '–');
  return element('div', { className: 'scrolls' }, element('table', {},
    element('thead', {}, element('tr', {}, ...headings.map(heading => element('th', { scope: 'col' }, heading)))),
    element('tbody', {}, ...rows.map(row => element('tr', {}, ...row.map(cell))))));
}
