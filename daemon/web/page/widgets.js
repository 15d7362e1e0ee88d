// Small parts that several views use. A state is always a sign and a word, never a colour alone.
import {address} from './data.js';
import {h} from './dom.js';
import {choices, choose} from './state.js';

const TONE_SIGNS = {critical: '◆', warning: '▲', notice: '■', good: '●', plain: '○'};

/** @param {keyof typeof TONE_SIGNS} tone @param {string} text */
export function badge(tone, text) {
  return h(`span.badge.${tone}`, {}, h('span.sign', {'aria-hidden': 'true'}, TONE_SIGNS[tone]), text);
}

/** @param {Api.Severity} severity */
export function severityBadge(severity) {
  return badge(severity, severity[0].toUpperCase() + severity.slice(1));
}

/** @param {string} text */
export function tag(text) {
  return h('span.tag', {}, text);
}

/**
 * A link to one of the page's views.
 * @param {(string | number)[]} place @param {Content} text
 */
export function link(place, text, query = '') {
  return h('a', {href: `#/${address(...place)}${query}`}, text);
}

/** @param {string} vehicle */
export function ofVehicle(vehicle) {
  return vehicle ? `?vehicle=${encodeURIComponent(vehicle)}` : '';
}

/**
 * A button that is `done` stays where it is and keeps the focus, but does nothing.
 * @param {string} text @param {() => unknown} act @param {{primary?: boolean, done?: boolean}} options
 */
export function button(text, act, {primary = false, done = false} = {}) {
  return h(primary ? 'button.primary' : 'button',
    {'type': 'button', 'aria-disabled': done && 'true', 'onclick': done ? undefined : act}, text);
}

/** @param {Content} title @param {Content} subtitle @param {Content[]} actions */
export function heading(title, subtitle, ...actions) {
  return h('div.heading', {},
    h('div', {}, h('h1', {}, title), subtitle && h('p.subtitle', {}, subtitle)),
    h('div.actions', {}, actions));
}

/** @param {string} title @param {Content[]} content */
export function card(title, ...content) {
  return h('section.card', {'data-key': title}, title && h('h2', {}, title), content);
}

/** @param {[string, Content][]} pairs Those without content are left out. */
export function facts(pairs) {
  return h('dl.facts', {},
    pairs.map(([term, value]) => value && [h('dt', {}, term), h('dd', {}, value)]));
}

/** @param {number} total */
export function showMore(total) {
  return total > choices.shown && h('p.more', {},
    button(`Show more (${total - choices.shown} left)`, () => choose({shown: choices.shown * 3})));
}

/**
 * Each column is a title, a cell, and classes: `.number`, `.brief` (one line), `.wide` (takes the room).
 * @template T @param {T[]} rows @param {(row: T) => string | number} key
 * @param {([string, (row: T) => Content, string?] | false)[]} columns @param {string} empty
 */
export function table(rows, key, columns, empty = '') {
  if (rows.length === 0) return h('p.empty', {}, empty);
  const shown = columns.flatMap((column) => (column ? [column] : []));
  return [
    h('div.scrolls', {}, h('table', {},
      h('thead', {}, h('tr', {}, shown.map(([title, , kind = '']) => h(`th${kind}`, {scope: 'col'}, title)))),
      h('tbody', {}, rows.slice(0, choices.shown).map((row) =>
        h('tr', {'data-key': key(row)},
          shown.map(([, cell, kind = '']) => h(`td${kind}`, {}, cell(row)))))))),
    showMore(rows.length),
  ];
}

/** @param {string} label */
export function searchBox(label) {
  return h('input.search', {
    'type': 'search', 'placeholder': label, 'aria-label': label, 'value': choices.search,
    'oninput': (event) => choose({search: event.target.value}),
  });
}

/**
 * Whether each word that was typed occurs somewhere in `texts`.
 * @param {string[]} texts
 */
export function matchesSearch(...texts) {
  const all = texts.join('\n').toLowerCase();
  return choices.search.toLowerCase().split(/\s+/).every((word) => all.includes(word));
}

/**
 * @param {string} label @param {string} value @param {string[][]} options Each a value and its text.
 * @param {(value: string) => unknown} pick
 */
export function menu(label, value, options, pick) {
  return h('select', {'aria-label': label, value, 'onchange': (event) => pick(event.target.value)},
    options.map(([option, text]) => h('option', {value: option}, text)));
}
