
/* From raw signals to features and conditions. */

/* After this many ticks without a sample, the held values say nothing. */
enum { HELD_TICKS = 2 };

static double exchange(double *slot, double value) {
  const double old = *slot;
  *slot = value;
  return old;
}

static void take_signals(tacit_monitor *m, double time, const double *signals) {
  int heard = signals != 0 && !REPEATS_ARE_SILENCE;
  int absent = 0;
  int i;
  for (i = 0; i < TACIT_SIGNALS; ++i) {
    if (signals != 0 && is_finite(signals[i])) {
      if (exchange(&m->latest[i], signals[i]) != signals[i]) heard = 1;
      m->updated[i] = time;
    }
    absent += !is_finite(m->latest[i]);
    m->signals[i] = time - m->updated[i] <= stale_after[i] ? m->latest[i] : tacit_missing();
  }
  if (signals != 0 && 2 * absent >= TACIT_SIGNALS) heard = 1;
  m->ticks_unheard = heard ? 0 : m->ticks_unheard + 1;
}

static int cursor_in(const tacit_monitor *m, int32_t length) { return (int)(m->ticks % (uint32_t)length); }

/* `ring` holds `span` values and then their sum, which is taken afresh once a lap. */
static double slide_mean(const tacit_monitor *m, double *ring, int32_t span, double value) {
  const int cursor = cursor_in(m, span);
  int i;
  ring[span] += value - exchange(&ring[cursor], value);
  if (cursor == 0 || !is_finite(ring[span])) {
    ring[span] = 0;
    for (i = 0; i < span; ++i) ring[span] += ring[i];
  }
  return ring[span] / span;
}

static double roughness(const tacit_monitor *m, const feature_row *f, double *memory, double now) {
  double *earlier = memory + f->span + 1 + cursor_in(m, f->lag);
  const double first = short_way(now - exchange(earlier, now), f->wrap);
  return slide_mean(m, memory, f->span, size_of(first - exchange(earlier + f->lag, first)));
}

/* `sums` holds that of the block under way, and then those of the finished ones. */
static double strength(const tacit_monitor *m, const feature_row *f, double *sums, double now, double before) {
  const int cursor = cursor_in(m, f->lag);
  double total = 0;
  int32_t i;
  sums[0] = (cursor == 0 ? 0 : sums[0]) + size_of(now);
  if (cursor + 1 < f->lag) return before;
  sums[1 + cursor_in(m, f->span) / f->lag] = sums[0];
  for (i = 1; i <= f->span / f->lag; ++i) total += sums[i];
  return total / f->span;
}

static double ratio(const tacit_monitor *m, const feature_row *f) {
  const term_row *parts = &terms[f->first_term];
  const double divisor = m->features[parts[1].input] + f->offset;
  return divisor > 0 ? parts[0].weight * m->features[parts[0].input] / divisor : tacit_missing();
}

static double combine(const tacit_monitor *m, const feature_row *f) {
  double total = f->kind == SUM ? f->offset : 0;
  int32_t i;
  for (i = f->first_term; i < f->first_term + f->terms; ++i) {
    const double input = m->features[terms[i].input];
    total += (f->kind == SUM ? terms[i].weight : input) * input;
  }
  return f->kind == SUM ? short_way(total, f->wrap) : square_root(total);
}

/* The first `terms` terms have the scales, and `lag` centroids follow. */
static double nearest_centroid(const tacit_monitor *m, const feature_row *f) {
  const term_row *axis = &terms[f->first_term];
  double found = tacit_missing(), least = 0;
  int32_t centroid, i;
  for (centroid = 0; centroid < f->lag; ++centroid) {
    double distance = 0;
    for (i = 0; i < f->terms; ++i) {
      const double gap = (m->features[axis[i].input] - axis[(centroid + 1) * f->terms + i].weight) / axis[i].weight;
      distance += gap * gap;
    }
    if (is_finite(distance) && (is_missing(found) || distance < least)) {
      least = distance;
      found = centroid;
    }
  }
  return found;
}

/* Seconds for which `lasts` has held. Ticks without a sample do not count. */
static double lasting(const tacit_monitor *m, double *ticks, int lasts) {
  *ticks = lasts ? *ticks + (m->ticks_unheard == 0) : 0;
  return *ticks * TACIT_TICK_SECONDS;
}

static double compute_feature(tacit_monitor *m, int index) {
  const feature_row *f = &features[index];
  double *memory = m->memory + f->memory;
  const double input = m->features[terms[f->first_term].input];
  const double fresh = f->signal < 0 ? 0 : m->signals[f->signal];
  const double signal = m->ticks_unheard > HELD_TICKS ? tacit_missing() : fresh;
  switch (f->kind) {
    case VALUE:
      return signal;
    case CHANGE:
      return short_way(input - exchange(memory + cursor_in(m, f->span), input), f->wrap);
    case MEAN:
      return slide_mean(m, memory, f->span, input);
    case ROUGHNESS:
      return roughness(m, f, memory, input);
    case SUM:
      return combine(m, f);
    case MAGNITUDE:
      return f->terms == 1 ? size_of(input) : combine(m, f);
    case STUCK_FOR: {
      const int rests = f->lag != 0 && signal <= f->offset;
      const double seconds = lasting(m, memory + 1, signal == exchange(memory, signal) && !rests);
      return is_missing(signal) ? signal : seconds;
    }
    case MISSING_FOR:
      return lasting(m, memory, is_missing(fresh));
    case NEAREST:
      return nearest_centroid(m, f);
    case STRENGTH:
      return strength(m, f, memory, input, m->features[index]);
    case RATIO:
      return ratio(m, f);
    case PRODUCT:
      return input * m->features[terms[f->first_term + 1].input];
    case POWERED:
      return m->features[terms[f->first_term + 1].input] <= f->offset ? tacit_missing() : input;
    case SILENT_FOR:
      return m->ticks_unheard * TACIT_TICK_SECONDS;
    default:
      return is_missing(fresh) ? m->features[index] : fresh;
  }
}

static int condition_holds(const condition_row *c, double value, int before) {
  const double slack = before ? c->hysteresis : 0;
  switch (c->test) {
    case ABOVE:
      return value > c->threshold - slack;
    case AT_LEAST:
      return value >= c->threshold - slack;
    case BELOW:
      return value < c->threshold + slack;
    case AT_MOST:
      return value <= c->threshold + slack;
    case WITHIN:
      return value >= c->threshold - slack && value < c->upper + slack;
    default:
      return value == c->threshold;
  }
}

static void compute_symbols(tacit_monitor *m) {
  int i;
  for (i = 0; i < TACIT_FEATURES; ++i) m->features[i] = compute_feature(m, i);
  for (i = 0; i < TACIT_CONDITIONS; ++i) {
    const double value = m->features[conditions[i].feature];
    m->truth[i] = m->truth[i] << 1 | (uint64_t)condition_holds(&conditions[i], value, (m->truth[i] & 1) != 0);
    m->known[i] = m->known[i] << 1 | (uint64_t)!is_missing(value);
    m->held[i] = (m->truth[i] & 1) != 0 ? m->held[i] + 1 : 0;
    if (m->held[i] > m->longest[i]) m->longest[i] = m->held[i];
  }
  ++m->ticks;
}
