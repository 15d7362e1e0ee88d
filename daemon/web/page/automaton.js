// Draws the phase automaton: states in a row, a step to the next state straight, leaps and loops in lanes
// above, and returns in lanes below. No two edges in a lane overlap, so no labels do.
import {chartWidth} from './chart.js';
import {h} from './dom.js';

const STATE_RADIUS = 18;
const LANE_HEIGHT = 28;
const LONGEST_LABEL = 24;

/**
 * Orders the states so that most edges point forwards.
 * @param {Api.Automaton} automaton
 */
function statePlaces({edges, accepting}) {
  /** @type {number[]} */
  const finished = [];
  const seen = new Set();
  /** @param {number} state */
  const visit = (state) => {
    if (seen.has(state)) return;
    seen.add(state);
    edges.filter(({from}) => from === state).forEach(({to}) => visit(to));
    finished.unshift(state);
  };
  visit(0);
  return accepting.map((_, state) => finished.indexOf(state));
}

/**
 * Gives each edge the innermost lane that is free along its way. Above is negative.
 * @param {{from: number, to: number, label: string}[]} edges
 */
function withLanes(edges) {
  /** @type {{from: number, to: number, label: string, lane: number}[]} */
  const placed = [];
  for (const edge of [...edges].sort((a, b) => Math.abs(a.to - a.from) - Math.abs(b.to - b.from))) {
    const [left, right] = [Math.min(edge.from, edge.to), Math.max(edge.from, edge.to)];
    const crossed = placed.filter(({from, to}) => (from === to
      ? left <= from && from <= right : Math.min(from, to) < right && Math.max(from, to) > left));
    const side = edge.to === edge.from + 1 ? 0 : edge.to < edge.from ? 1 : -1;
    placed.push({...edge, lane: side * (1 + Math.max(0, ...crossed.map(({lane}) => side * lane)))});
  }
  return placed;
}

/**
 * Its line and its label.
 * @param {{label: string, lane: number}} edge @param {number} x1 @param {number} x2
 */
function drawnEdge({label, lane}, x1, x2) {
  const side = Math.sign(lane);
  const y = lane * LANE_HEIGHT + side * (STATE_RADIUS + 2);
  const way = x2 >= x1 ? 1 : -1;
  const [start, end] = x1 === x2 ? [x1 - 8, x2 + 8] : [x1 + way * 16, x2 - way * 16];
  const rim = side * Math.sqrt(STATE_RADIUS ** 2 - (start - x1) ** 2);
  const d = lane === 0 ? `M${x1 + STATE_RADIUS} 0H${x2 - STATE_RADIUS - 1}`
    : `M${start} ${rim}V${y - side * 8}q0 ${side * 8} ${way * 8} ${side * 8}` +
      `H${end - way * 8}q${way * 8} 0 ${way * 8} ${-side * 8}V${rim}`;
  return [h('path.edge', {d}), h('text.middle', {x: (x1 + x2) / 2, y: y - 6}, label)];
}

/**
 * `1–3, 5` for the phases 0, 1, 2 and 4.
 * @param {number[]} phases
 */
function phaseNumbers(phases) {
  /** @param {number} phase */
  const inside = (phase) => phases.includes(phase - 1) && phases.includes(phase + 1);
  return phases.map((phase) => (inside(phase) ? '–' : phase + 1)).join(', ').replace(/(, –)+, /g, '–');
}

/** @param {Api.Automaton} automaton */
export function automatonDrawing(automaton) {
  const {phases, accepting} = automaton;
  const places = statePlaces(automaton);
  const spelled = automaton.edges.map((edge) => edge.phases.map((phase) => phases[phase]).join(', '));
  const numbered = spelled.some((label) => label.length > LONGEST_LABEL);
  const edges = withLanes(automaton.edges.map((edge, i) => ({
    from: places[edge.from], to: places[edge.to],
    label: numbered ? phaseNumbers(edge.phases) : spelled[i],
  })));
  const longest = Math.max(0, ...edges.map(({label}) => label.length));
  const roomy = Math.min(220, chartWidth() / (places.length + 1));
  const gap = Math.max(longest * 8 + 2 * STATE_RADIUS + 6, roomy);
  const margin = Math.max(64, longest * 4 + 10);
  const lanes = [0, ...edges.map(({lane}) => lane)];
  const top = Math.min(...lanes) * LANE_HEIGHT - STATE_RADIUS - 24;
  const height = Math.max(...lanes) * LANE_HEIGHT + STATE_RADIUS + 12 - top;
  const width = (places.length - 1) * gap + 2 * margin;
  const drawn = edges.map((edge) => drawnEdge(edge, edge.from * gap, edge.to * gap));
  const scale = Math.max(0.75, Math.min(1, (chartWidth() - 1) / width));
  /** @param {number} state */
  const nameOf = (state) => String.fromCharCode(65 + places[state] % 26) + "'".repeat(places[state] / 26);

  return [
    h('div.scrolls', {tabindex: 0}, h('svg.automaton', {
      'viewBox': `${-margin} ${top} ${width} ${height}`, 'width': width * scale, 'height': height * scale,
      'role': 'img', 'aria-label': 'The phase automaton. Its steps are listed below.',
    },
    h('path.edge', {d: `M-62 0H${-STATE_RADIUS - 1}`}), h('text.middle', {x: -44, y: -6}, 'start'),
    drawn.map(([line]) => line), drawn.map(([, label]) => label),
    places.map((place, state) => [
      h('circle.state', {cx: place * gap, cy: 0, r: STATE_RADIUS}),
      accepting[state] && h('circle.state', {cx: place * gap, cy: 0, r: STATE_RADIUS - 4}),
      h('text.middle', {x: place * gap, y: 4}, nameOf(state)),
    ]))),
    numbered && h('p.key', {}, phases.map((phase, index) =>
      h('span.entry', {}, h(`span.number-chip.shade-${index % 8}`, {}, index + 1), phase))),
    h('details', {}, h('summary', {}, 'The same as a list'), h('ul', {},
      automaton.edges.map((edge, i) => h('li', {}, `From ${nameOf(edge.from)}, ${spelled[i]} leads to ` +
        `${nameOf(edge.to)}${accepting[edge.to] ? ', where the flight may end' : ''}.`)))),
  ];
}
