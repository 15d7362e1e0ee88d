
/* What the monitor needs of math.h, to the last bit. */

typedef union {
  double number;
  uint64_t bits;
} double_bits;

double tacit_missing(void) {
  double_bits missing;
  missing.bits = UINT64_C(0x7FF8000000000000);
  return missing.number;
}

static int is_missing(double x) { return x != x; }
static int is_finite(double x) { return !is_missing(x - x); }
static double size_of(double x) { return x < 0 ? -x : x; }

/* Correctly rounded: 54 bits of the root, a bit at a time. A root never lies halfway between two doubles. */
static double square_root(double x) {
  double scale = 1;
  uint64_t digits, root = 0, rest = 0;
  int place;
  if (x == 0 || !is_finite(x)) return x;
  for (; x >= 4; x /= 4) scale *= 2;
  for (; x < 1; x *= 4) scale /= 2;
  digits = (uint64_t)(x * 0x1p62);
  for (place = 0; place < 54; ++place) {
    rest = rest << 2 | digits >> 62;
    digits <<= 2;
    root <<= 1;
    if (rest > 2 * root) {
      rest -= 2 * root + 1;
      root |= 1;
    }
  }
  return (double)((root + 1) >> 1) * 0x1p-52 * scale;
}

/* An angle's difference the short way round, as remainder() gives it. Every subtraction here is exact. */
static double short_way(double difference, double wrap) {
  double rest = size_of(difference), part = wrap;
  int odd = 0;
  if (wrap == 0 || rest <= wrap / 2) return difference;
  if (!is_finite(rest)) return tacit_missing();
  while (part <= rest / 2) part *= 2;
  for (; part >= wrap; part /= 2) {
    odd = rest >= part;
    if (odd) rest -= part;
  }
  if (rest > wrap / 2 || (rest == wrap / 2 && odd)) rest -= wrap;
  return difference < 0 ? -rest : rest;
}
