// Answers from the API. A view says which it needs, and they are fetched and kept fresh while it shows.
// A report carries its answers with it.
import {h} from './dom.js';
import {choose, redraw} from './state.js';

/** @typedef {{data: any, error: string, asked: number, every: number, busy: boolean}} Answer */

const reportAnswers = document.getElementById('answers');
/** @type {Record<string, unknown> | null} */
const carried = reportAnswers && JSON.parse(reportAnswers.textContent || '{}');
export const isReport = carried !== null;

/** @type {Map<string, Answer>} */
const answers = new Map();
/** @type {Set<string>} */
const needed = new Set();
export const access = {locked: false, token: isReport ? '' : sessionStorage.getItem('token') || ''};

/** @param {string} token */
export function useToken(token) {
  sessionStorage.setItem('token', token);
  Object.assign(access, {token, locked: false});
  answers.clear();
  redraw();
}

/** @param {string} path @param {string} method */
async function callApi(path, method) {
  /** @type {Record<string, string>} */
  const headers = access.token ? {Authorization: `Bearer ${access.token}`} : {};
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(), path === 'status' ? 10000 : 60000);
  const response = await fetch(`api/${path}`, {method, headers, signal: patience.signal}).catch(() => null);
  clearTimeout(timer);
  if (!response) throw new Error('Tacit does not answer');
  if (response.status === 401) access.locked = true;
  if (response.ok) return response;
  throw new Error((await response.json().catch(() => ({}))).error || `status ${response.status}`);
}

/** @param {unknown} error */
function causeOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** @param {string} path @param {Answer} answer */
async function fetchAnswer(path, answer) {
  Object.assign(answer, {busy: true, asked: Date.now()});
  try {
    Object.assign(answer, {data: await (await callApi(path, 'GET')).json(), error: ''});
  } catch (error) {
    answer.error = causeOf(error);
  }
  answer.busy = false;
  redraw();
}

/** @param {string} path @param {number} every Seconds between refreshes. @returns {Answer} */
export function need(path, every) {
  const answer = answers.get(path) || {data: undefined, error: '', asked: 0, every, busy: false};
  if (carried) return {...answer, data: carried[path], error: 'this is not in the report'};
  answers.set(path, Object.assign(answer, {every}));
  needed.add(path);
  return answer;
}

/**
 * `show` of the answer, or word that it is not there.
 * @param {string} path @param {number} every @param {(data: any) => Content} show @returns {Content}
 */
export function withAnswer(path, every, show) {
  const {data, error} = need(path, every);
  if (data !== undefined) return show(data);
  return h('p.empty', {}, error ? `Cannot show this: ${error}.` : 'Loading…');
}

/** Called before the views run; what they then need is what is kept. */
export function forgetNeeds() {
  needed.clear();
}

export function fetchWhatIsDue() {
  for (const [path, answer] of answers) {
    const every = answer.error ? Math.min(answer.every, 3) : answer.every;
    const due = answer.asked === 0 || Date.now() - answer.asked > 1000 * every;
    if (!needed.has(path)) answers.delete(path);
    else if (due && !answer.busy && !access.locked) fetchAnswer(path, answer);
  }
}

/**
 * Changes something, and then says `done`, or why not.
 * @param {string} path @param {string} done
 */
export async function post(path, done) {
  try {
    await callApi(path, 'POST');
    for (const answer of answers.values()) answer.asked = 0;
    choose({notice: done, failure: ''});
  } catch (error) {
    choose({notice: '', failure: `That did not work: ${causeOf(error)}.`});
  }
}

/**
 * A plain link could not carry the token.
 * @param {string} path
 */
export async function download(path) {
  try {
    const response = await callApi(path, 'GET');
    const link = document.createElement('a');
    link.download = (response.headers.get('Content-Disposition') || '').split('"')[1];
    link.href = URL.createObjectURL(await response.blob());
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  } catch (error) {
    choose({notice: '', failure: `That did not work: ${causeOf(error)}.`});
  }
}

/**
 * Joins path segments, each encoded.
 * @param {(string | number)[]} segments
 */
export function address(...segments) {
  return segments.map(encodeURIComponent).join('/');
}
