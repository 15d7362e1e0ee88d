/* The verdicts equal the ground station's only with its arithmetic: 64 bits, and no fused multiply-add. */
typedef char tacit_needs_64_bit_doubles[sizeof(double) == 8 ? 1 : -1];
#if defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#elif defined(__GNUC__)
#pragma GCC optimize("fp-contract=off", "no-tree-loop-distribute-patterns") /* The latter would call memset. */
#endif

enum {
  VALUE, CHANGE, MEAN, ROUGHNESS, SUM, MAGNITUDE, STUCK_FOR, MISSING_FOR, SILENT_FOR, LAST, NEAREST, STRENGTH, RATIO,
  PRODUCT, POWERED
};
enum { ABOVE, AT_LEAST, BELOW, AT_MOST, EQUALS, WITHIN };
enum {
  NO, YES, ATOM, NOT, NEXT, WEAK_NEXT, EVENTUALLY, ALWAYS, AND, OR, IMPLIES, IFF, UNTIL, WEAK_UNTIL, RELEASE,
  YESTERDAY, WEAK_YESTERDAY, ONCE, HISTORICALLY, SINCE, TRIGGERED
};
enum { REJECTING, ACCEPTING, VIOLATED };

typedef struct {
  int32_t kind, signal, first_term, terms, span, lag, memory;
  double offset, wrap;
} feature_row;

typedef struct {
  int32_t input;
  double weight;
} term_row;

typedef struct {
  int32_t feature, test, of_mode;
  double threshold, upper, hysteresis;
} condition_row;

/* One subformula. An atom's `left` is its condition; other operands count from the rule's first node. */
typedef struct {
  int32_t op, left, right;
} node_row;

enum { ON_WINDOWS, ON_PHASES, ON_LONG_WINDOWS, ON_COURSE };

/* On windows, `first` is the rule's first node. On phases, its automaton's first state. Otherwise its place
 * among the long rules. */
typedef struct {
  int32_t kind, first, nodes, window, behaviour, initial, manual;
} rule_row;

/* Its `symbols` are `letter_bits` conditions, then `once` and `unless` more for its kind of flight. Its
 * automaton has `letters` successors a state. On windows, `memory` is its first slot. */
typedef struct {
  int32_t symbols, letter_bits, once, unless, at_end, by_phase, dwell, patience;
  int32_t first_state, states, first_successor, letters, memory;
} long_row;

typedef struct {
  int32_t kind, deadline;
} long_state_row;

typedef struct {
  int32_t feature;
  double scale;
} axis_row;
