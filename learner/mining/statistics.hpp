#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace tacit::mining {

/// With linear interpolation; NaN of no values.
inline double quantile(std::vector<double> values, double share) {
  if (values.empty()) return std::numeric_limits<double>::quiet_NaN();
  const double position = share * static_cast<double>(values.size() - 1);
  const auto below = values.begin() + static_cast<std::ptrdiff_t>(position);
  std::nth_element(values.begin(), below, values.end());
  const double rest = position - std::floor(position);
  return rest == 0 ? *below : std::lerp(*below, *std::min_element(below + 1, values.end()), rest);
}

inline double median(std::vector<double> values) { return quantile(std::move(values), 0.5); }

/// Mean and spread of the finite values seen. Sums are taken from the first value, so an offset costs no
/// digits.
class Moments {
 public:
  void add(double value) {
    if (!std::isfinite(value)) return;
    if (count_++ == 0) origin_ = low_ = high_ = value;
    sum_ += value - origin_;
    squares_ += (value - origin_) * (value - origin_);
    low_ = std::min(low_, value);
    high_ = std::max(high_, value);
  }

  long count() const { return count_; }
  double mean() const { return count_ == 0 ? 0 : origin_ + shift(); }
  double deviation() const {
    return count_ == 0 ? 0
                       : std::sqrt(std::max(0.0, squares_ / static_cast<double>(count_) - shift() * shift()));
  }
  double low() const { return low_; }
  double high() const { return high_; }

 private:
  double shift() const { return sum_ / static_cast<double>(count_); }

  long count_ = 0;
  double origin_ = 0;
  double sum_ = 0;
  double squares_ = 0;
  double low_ = 0;
  double high_ = 0;
};

/// The power of ten in which `size` has `digits` digits before the point.
inline double decimal_step(double size, int digits) {
  return size > 0 && std::isfinite(size) ? std::pow(10.0, std::floor(std::log10(size)) + 1 - digits) : 1;
}

/// `count` steps, as the double nearest to that decimal number.
inline double in_steps(double count, double step) {
  return step < 1 ? count / std::round(1 / step) : count * step;
}

inline double round_to_digits(double value, int digits) {
  const double step = decimal_step(std::abs(value), digits);
  return in_steps(std::round(value / step), step);
}

/// The least multiple of the decimal `step` that is not below `value`.
inline double round_up(double value, double step) {
  const double nearest = std::round(value / step);
  const double rounded = in_steps(nearest, step);
  return rounded >= value ? rounded : std::max(value, in_steps(nearest + 1, step));
}

}  // namespace tacit::mining
