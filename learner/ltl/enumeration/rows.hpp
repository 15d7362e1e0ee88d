// 256 positions of packed words at a time, and the choice of instructions at run time.
#pragma once

#include <cstdint>
#include <type_traits>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#include "logic/formula.hpp"

namespace tacit::learner::enumeration {

using logic::Op;
using Node = logic::Formula::Node;

/// Four tracks of 64 bits. The compiler maps it to AVX2, SSE2, NEON or plain registers.
struct alignas(32) Row {
  using Tracks = std::uint64_t __attribute__((vector_size(32)));
  static constexpr int kTracks = 4;

  Row() : tracks{} {}
  explicit Row(const Tracks& value) : tracks(value) {}
  // Spelled out so that a copy is one vector move, and a row is passed alike with and without AVX2.
  Row(const Row& other) : tracks(other.tracks) {}
  Row& operator=(const Row& other) {  // NOLINT(bugprone-unhandled-self-assignment)
    tracks = other.tracks;
    return *this;
  }

  Row operator~() const { return Row(~tracks); }
  Row operator&(const Row& other) const { return Row(tracks & other.tracks); }
  Row operator|(const Row& other) const { return Row(tracks | other.tracks); }
  Row operator^(const Row& other) const { return Row(tracks ^ other.tracks); }

  Tracks tracks;
};

/// Solves r[i] = goal[i] | (hold[i] & r[i - 1]) by one addition; `carry` is r[-1], and becomes r[63].
inline Row until(const Row& hold, const Row& goal, Row& carry) {
  const Row value = goal | (hold & ~Row((hold | goal).tracks + goal.tracks + carry.tracks));
  carry = Row(value.tracks >> 63);
  return value;
}

inline Row next(const Row& operand, const Row& valid, Row& carry) {
  const Row value = Row(operand.tracks << 1 | carry.tracks) & valid;
  carry = Row(operand.tracks >> 63);
  return value;
}

/// One row of an operator's truth. Values are zero outside `valid`, which stops a carry between two words.
template <Op kOp>
Row apply(const Row& left, const Row& right, const Row& valid, Row& carry) {
  if constexpr (kOp == Op::Not) return left ^ valid;
  if constexpr (kOp == Op::Next) return next(left, valid, carry);
  if constexpr (kOp == Op::WeakNext) return next(left ^ valid, valid, carry) ^ valid;
  if constexpr (kOp == Op::Eventually) return until(valid, left, carry);
  if constexpr (kOp == Op::Always) return until(valid, left ^ valid, carry) ^ valid;
  if constexpr (kOp == Op::And) return left & right;
  if constexpr (kOp == Op::Or) return left | right;
  if constexpr (kOp == Op::Implies) return (left ^ valid) | right;
  if constexpr (kOp == Op::Iff) return left ^ right ^ valid;
  if constexpr (kOp == Op::Until) return until(left, right, carry);
  if constexpr (kOp == Op::WeakUntil) return until(right ^ valid, (left | right) ^ valid, carry) ^ valid;
  if constexpr (kOp == Op::Release) return until(left ^ valid, right ^ valid, carry) ^ valid;
  return kOp == Op::True ? valid : Row();
}

/// Calls `visit` with `op` as a compile-time constant, so that a loop inside it has no switch.
template <typename Visit>
decltype(auto) with_operator(Op op, const Visit& visit) {
  switch (op) {
    case Op::True:
      return visit(std::integral_constant<Op, Op::True>());
    case Op::Not:
      return visit(std::integral_constant<Op, Op::Not>());
    case Op::Next:
      return visit(std::integral_constant<Op, Op::Next>());
    case Op::WeakNext:
      return visit(std::integral_constant<Op, Op::WeakNext>());
    case Op::Eventually:
      return visit(std::integral_constant<Op, Op::Eventually>());
    case Op::Always:
      return visit(std::integral_constant<Op, Op::Always>());
    case Op::And:
      return visit(std::integral_constant<Op, Op::And>());
    case Op::Or:
      return visit(std::integral_constant<Op, Op::Or>());
    case Op::Implies:
      return visit(std::integral_constant<Op, Op::Implies>());
    case Op::Iff:
      return visit(std::integral_constant<Op, Op::Iff>());
    case Op::Until:
      return visit(std::integral_constant<Op, Op::Until>());
    case Op::WeakUntil:
      return visit(std::integral_constant<Op, Op::WeakUntil>());
    case Op::Release:
      return visit(std::integral_constant<Op, Op::Release>());
    default:
      return visit(std::integral_constant<Op, Op::False>());
  }
}

/// The three operations that a compiler does not derive well from generic vectors.
struct Portable {
  static bool disjoint(const Row& first, const Row& second) {
    const Row both = first & second;
    return (both.tracks[0] | both.tracks[1] | both.tracks[2] | both.tracks[3]) == 0;
  }

  /// The top bit of each of the 32 bytes.
  static std::uint32_t top_bits(const Row& row) {
    std::uint32_t bits = 0;
#pragma GCC unroll 4
    for (int track = 0; track < Row::kTracks; ++track) {
      bits |= ((row.tracks[track] & 0x8080808080808080) * 0x0002040810204081 >> 56) << (8 * track);
    }
    return bits;
  }

  /// Which of eight values equal `wanted` on the bits of `mask`.
  static std::uint32_t match(const std::uint32_t* values, std::uint32_t mask, std::uint32_t wanted) {
    std::uint32_t hits = 0;
#pragma GCC unroll 8
    for (int index = 0; index < 8; ++index) hits |= std::uint32_t{(values[index] & mask) == wanted} << index;
    return hits;
  }
};

/// Runs `work` as one function of its own, with everything that it calls inlined.
template <typename Work>
[[gnu::flatten, gnu::noinline]] auto run_apart(Portable isa, const Work& work) {
  return work(isa);
}

enum class Simd { Portable, Avx2 };

#if defined(__x86_64__)

struct Avx2 {
  [[gnu::target("avx2")]] static bool disjoint(const Row& first, const Row& second) {
    return _mm256_testz_si256(__m256i(first.tracks), __m256i(second.tracks)) != 0;
  }

  [[gnu::target("avx2")]] static std::uint32_t top_bits(const Row& row) {
    return _mm256_movemask_epi8(__m256i(row.tracks));
  }

  [[gnu::target("avx2")]] static std::uint32_t match(const std::uint32_t* values, std::uint32_t mask,
                                                     std::uint32_t wanted) {
    const __m256i masked = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(values)) &
                           _mm256_set1_epi32(static_cast<int>(mask));
    return _mm256_movemask_ps(
        __m256(_mm256_cmpeq_epi32(masked, _mm256_set1_epi32(static_cast<int>(wanted)))));
  }
};

/// Everything that `work` calls is inlined here, so no AVX2 instruction leaks into shared functions.
template <typename Work>
[[gnu::flatten, gnu::noinline, gnu::target("avx2,bmi,bmi2,popcnt")]] auto run_apart(Avx2 isa,
                                                                                    const Work& work) {
  return work(isa);
}

inline Simd best_simd() {
  const bool supported = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                         __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
  return supported ? Simd::Avx2 : Simd::Portable;
}

#else

inline Simd best_simd() { return Simd::Portable; }

#endif

/// Calls `work` with `Portable` or `Avx2`, compiled for those instructions.
template <typename Work>
auto with_simd([[maybe_unused]] Simd simd, const Work& work) {
#if defined(__x86_64__)
  if (simd == Simd::Avx2) return run_apart(Avx2(), work);
#endif
  return run_apart(Portable(), work);
}

}  // namespace tacit::learner::enumeration
