#include "learner/mining/regression.hpp"

#include <cmath>

#include "learner/mining/statistics.hpp"

namespace tacit::mining {
namespace {

constexpr double kClippedShare = 0.001;
constexpr double kLeastGain = 0.1;
/// A column that the chosen ones nearly determine would get a large weight on next to nothing.
constexpr double kLeastNovelty = 0.02;
constexpr int kFewestRows = 50;

/// Gauss-Jordan elimination of one variable from a covariance matrix.
void eliminate(Rows& matrix, std::size_t pivot) {
  const double size = matrix[pivot][pivot];
  for (double& cell : matrix[pivot]) cell /= size;
  for (std::size_t row = 0; row < matrix.size(); ++row) {
    if (row == pivot) continue;
    const double factor = matrix[row][pivot];
    for (std::size_t column = 0; column < matrix.size(); ++column)
      matrix[row][column] -= factor * matrix[pivot][column];
  }
}

/// Of rows whose columns are centred already.
Rows mean_products(const Rows& rows, std::size_t width) {
  Rows products(width, std::vector<double>(width));
  for (const std::vector<double>& row : rows) {
    for (std::size_t i = 0; i < width; ++i) {
      for (std::size_t j = 0; j <= i; ++j) products[i][j] += row[i] * row[j];
    }
  }
  for (std::size_t i = 0; i < width; ++i) {
    for (std::size_t j = 0; j <= i; ++j) products[j][i] = products[i][j] /= static_cast<double>(rows.size());
  }
  return products;
}

}  // namespace

Regression::Regression(Rows rows) : rows_(std::move(rows)) {
  const std::size_t width = rows_.empty() ? 0 : rows_.front().size();
  Rows standard = rows_;
  for (std::size_t column = 0; column < width; ++column) {
    std::vector<double> known;
    for (const std::vector<double>& row : rows_) {
      if (std::isfinite(row[column])) known.push_back(row[column]);
    }
    const double low = quantile(known, kClippedShare);
    const double high = quantile(known, 1 - kClippedShare);
    Moments moments;
    for (std::vector<double>& row : rows_) {
      if (std::isfinite(row[column])) moments.add(row[column] = std::clamp(row[column], low, high));
    }
    const double deviation = deviations_.emplace_back(moments.deviation());
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const double score = (rows_[i][column] - moments.mean()) / deviation;
      standard[i][column] = std::isfinite(score) ? score : 0;
    }
  }
  correlations_ = mean_products(standard, width);
}

std::vector<int> Regression::choose_columns(int target, const std::vector<int>& allowed, int most) const {
  Rows left = correlations_;
  std::vector<int> chosen;
  while (static_cast<int>(chosen.size()) < most && left[target][target] > 1e-9) {
    int best = -1;
    double best_gain = kLeastGain * left[target][target];
    for (const int column : allowed) {
      if (std::ranges::count(chosen, column) > 0 || left[column][column] < kLeastNovelty) continue;
      const double gain = left[target][column] * left[target][column] / left[column][column];
      if (gain <= best_gain) continue;
      best = column;
      best_gain = gain;
    }
    if (best < 0) break;
    chosen.push_back(best);
    eliminate(left, best);
  }
  return chosen;
}

std::optional<LinearFit> Regression::fit(int target, const std::vector<int>& allowed, int most) const {
  if (rows_.size() < kFewestRows) return {};
  LinearFit fit{.columns = choose_columns(target, allowed, most)};
  const std::size_t terms = fit.columns.size();
  if (terms == 0) return {};

  // The choice treated missing cells as average ones; the weights come from complete rows alone.
  Rows complete;
  std::vector<Moments> moments(terms + 1);
  std::vector<double> cells(terms + 1);
  for (const std::vector<double>& row : rows_) {
    for (std::size_t i = 0; i <= terms; ++i) cells[i] = row[i < terms ? fit.columns[i] : target];
    if (!std::ranges::all_of(cells, [](double cell) { return std::isfinite(cell); })) continue;
    for (std::size_t i = 0; i <= terms; ++i) moments[i].add(cells[i]);
    complete.push_back(cells);
  }
  if (complete.size() < kFewestRows) return {};
  for (std::vector<double>& row : complete) {
    for (std::size_t i = 0; i <= terms; ++i) row[i] -= moments[i].mean();
  }
  Rows covariance = mean_products(complete, terms + 1);
  const double variance = covariance[terms][terms];
  for (std::size_t i = 0; i < terms; ++i) eliminate(covariance, i);
  fit.explained = 1 - covariance[terms][terms] / variance;
  fit.offset = moments[terms].mean();
  for (std::size_t i = 0; i < terms; ++i) {
    fit.offset -= fit.weights.emplace_back(round_to_digits(covariance[i][terms], 4)) * moments[i].mean();
  }
  return std::isfinite(fit.offset) && std::isfinite(fit.explained) ? std::optional(fit) : std::nullopt;
}

}  // namespace tacit::mining
