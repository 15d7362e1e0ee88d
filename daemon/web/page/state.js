// What the reader has chosen in the current view. It starts afresh at each address.

function freshChoices() {
  return {
    search: '',
    filter: '',
    shown: 50,
    notice: '',
    failure: '',
    /** @type {number | null} Seconds into the flight. */
    cursor: null,
    /** @type {{from: number, to: number} | null} */
    zoom: null,
    /** @type {string[] | null} */
    signals: null,
    /** @type {number | null} */
    version: null,
  };
}

export const choices = freshChoices();

export function redraw() {
  window.dispatchEvent(new Event('redraw'));
}

/** @param {Partial<typeof choices>} changes */
export function choose(changes) {
  Object.assign(choices, changes);
  redraw();
}

export function forgetChoices() {
  Object.assign(choices, freshChoices());
}
