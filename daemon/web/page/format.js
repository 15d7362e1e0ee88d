// Numbers and times as people read them.

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/**
 * With enough digits to tell apart values that differ by `step`.
 * @param {number} value
 */
export function figure(value, step = Math.abs(value) / 100) {
  if (value === 0) return '0';
  const decimals = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  const text = decimals > 9 || Math.abs(value) >= 1e10
    ? value.toPrecision(4) : String(Number(value.toFixed(decimals)));
  return text.replace(/^-/, '−');
}

/**
 * `1:05`, `1:02:03`, or with `decimals`, `1:05.3`.
 * @param {number} seconds
 */
export function stopwatch(seconds, decimals = 0) {
  const rounded = Number(Math.max(0, seconds).toFixed(decimals));
  const minutes = Math.floor(rounded / 60);
  const rest = (rounded % 60 < 10 ? '0' : '') + (rounded % 60).toFixed(decimals);
  if (minutes < 60) return `${minutes}:${rest}`;
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}:${rest}`;
}

/** @param {number} seconds */
export function lasting(seconds) {
  if (seconds < 90) return `${seconds < 10 ? figure(Math.max(0, seconds), 0.1) : Math.round(seconds)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 172800 ? `${figure(seconds / 3600, 0.1)} h` : `${Math.round(seconds / 86400)} days`;
}

/**
 * Whether a telemetry clock tells the date, and not just the time since it started.
 * @param {number} time
 */
export function isDate(time) {
  return time > 5e8 && time < 1e11;
}

/**
 * In the reader's time zone.
 * @param {number} time
 */
export function moment(time) {
  if (!isDate(time)) return `t = ${figure(time, 0.1)} s`;
  return new Date(time * 1000).toLocaleString('en-GB', {
    day: 'numeric', month: 'short', year: 'numeric', hour: '2-digit', minute: '2-digit', second: '2-digit',
  });
}

/**
 * With a full stop, and no line break before the `s` of seconds.
 * @param {string} text
 */
export function sentence(text) {
  return (/[.!?]$/.test(text) || text === '' ? text : `${text}.`).replace(/(\d) s\b/g, '$1\u00a0s');
}

/**
 * An alert's text as what happened, and the rest: what normal flights did, and the last readings.
 * @param {string} text
 */
export function headlineAndRest(text) {
  const joint = text.search(/; in \d+ normal|\. Last read: /);
  if (joint < 0) return [sentence(text), ''];
  return [sentence(text.slice(0, joint)), sentence(text[joint + 2].toUpperCase() + text.slice(joint + 3))];
}
