// Views describe the page afresh whenever anything changes, and `patch` makes the document agree. Elements
// are kept where they can be, so that focus, selection and typing survive live updates. No string is ever
// parsed as markup.

const SVG_TAGS = new Set(['svg', 'g', 'path', 'rect', 'line', 'circle', 'text', 'title']);

/** @type {WeakMap<Node, Sketch>} */
const sketched = new WeakMap();

/** @param {Content} content @returns {(Sketch | string)[]} */
function flattened(content) {
  if (Array.isArray(content)) return content.flatMap(flattened);
  if (content === false || content === null || content === undefined || content === '') return [];
  return [typeof content === 'number' ? String(content) : content];
}

/**
 * An element. `name` is a tag with classes, as in `td.number`. A function attribute handles that event.
 * @param {string} name @param {Attributes} attributes @param {Content[]} children @returns {Sketch}
 */
export function h(name, attributes = {}, ...children) {
  const [tag, ...classes] = name.split('.');
  const all = classes.length > 0 ? {class: classes.join(' '), ...attributes} : attributes;
  return {tag, attributes: all, children: flattened(children)};
}

/** @param {Element} element @param {Attributes} before @param {Attributes} after */
function patchAttributes(element, before, after) {
  for (const name of Object.keys({...before, ...after})) {
    const value = after[name];
    if (name === 'value' && 'value' in element && Reflect.get(element, name) !== value) {
      Reflect.set(element, name, value);
    }
    if (value === before[name]) continue;
    if (name.startsWith('on')) Reflect.set(element, name, value || null);
    else if (value === false || value === undefined) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? '' : String(value));
  }
}

/** @param {Sketch | string} sketch */
function blankNode(sketch) {
  if (typeof sketch === 'string') return document.createTextNode(sketch);
  return SVG_TAGS.has(sketch.tag)
    ? document.createElementNS('http://www.w3.org/2000/svg', sketch.tag) : document.createElement(sketch.tag);
}

/** @param {Node} node @param {Sketch | string} sketch */
function canBecome(node, sketch) {
  const old = sketched.get(node);
  if (typeof sketch === 'string' || !old) return typeof sketch === 'string' && !old;
  return old.tag === sketch.tag && old.attributes.class === sketch.attributes.class &&
    old.attributes['data-key'] === sketch.attributes['data-key'];
}

/** @param {Element} parent @param {Content} content */
export function patch(parent, content) {
  const spare = [...parent.childNodes];
  const sketches = flattened(content);
  const nodes = sketches.map((sketch) => {
    const found = spare.findIndex((node) => canBecome(node, sketch));
    return found < 0 ? blankNode(sketch) : spare.splice(found, 1)[0];
  });
  for (const node of spare) node.remove();
  sketches.forEach((sketch, place) => {
    const node = nodes[place];
    if (parent.childNodes[place] !== node) parent.insertBefore(node, parent.childNodes[place] || null);
    if (typeof sketch === 'string') {
      if (node.nodeValue !== sketch) node.nodeValue = sketch;
    } else if (node instanceof Element) {
      const old = sketched.get(node);
      patch(node, sketch.children);
      patchAttributes(node, old ? old.attributes : {}, sketch.attributes);
      sketched.set(node, sketch);
    }
  });
}
