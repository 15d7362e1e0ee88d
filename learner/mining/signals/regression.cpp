#include "learner/mining/signals/regression.hpp"

#include <array>
#include <cmath>

#include <Eigen/Cholesky>
#include <Eigen/Core>

#include "learner/mining/statistics.hpp"
#include "learner/mining/tuning.hpp"

namespace tacit::mining {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr double kNextToNothing = 1e-9;

/// Four sums side by side, since each addition to one sum must wait for the last.
double dot_in_lanes(const double* a, const double* b, Index count) {
  std::array<double, 4> sums{};
  Index i = 0;
  for (; i + 4 <= count; i += 4) {
    for (Index lane = 0; lane < 4; ++lane) sums[lane] += a[i + lane] * b[i + lane];
  }
  for (; i < count; ++i) sums[0] += a[i] * b[i];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

double mean_product(const std::vector<double>& a, const std::vector<double>& b) {
  return dot_in_lanes(a.data(), b.data(), std::ssize(a)) / static_cast<double>(a.size());
}

std::vector<double> times(std::vector<double> a, const std::vector<double>& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] *= b[i];
  return a;
}

/// Of columns that are centred already. Eigen's blocked product sums in an order that depends on the
/// processor's caches, and the same flights must give the same weights everywhere.
MatrixXd mean_products(const MatrixXd& columns) {
  MatrixXd products(columns.cols(), columns.cols());
  for (Index i = 0; i < columns.cols(); ++i) {
    for (Index j = 0; j <= i; ++j)
      products(i, j) = products(j, i) =
          dot_in_lanes(columns.col(i).data(), columns.col(j).data(), columns.rows());
  }
  return products / static_cast<double>(columns.rows());
}

}  // namespace

Regression::Regression(Rows rows) : rows_(std::move(rows)) {
  const std::size_t columns = rows_.empty() ? 0 : rows_.front().size();
  for (std::size_t column = 0; column < columns; ++column) {
    std::vector<double> known;
    for (const std::vector<double>& row : rows_) {
      if (std::isfinite(row[column])) known.push_back(row[column]);
    }
    const double low = quantile(known, tuning::kClippedShare);
    const double high = quantile(known, 1 - tuning::kClippedShare);
    Moments moments;
    for (std::vector<double>& row : rows_) {
      if (std::isfinite(row[column])) moments.add(row[column] = std::clamp(row[column], low, high));
    }
    const double deviation = deviations_.emplace_back(moments.deviation());
    scaled_means_.push_back(deviation > 0 ? moments.mean() / deviation : 0);
    std::vector<double>& scores = standard_.emplace_back();
    scores.reserve(rows_.size());
    for (const std::vector<double>& row : rows_) {
      const double score = (row[column] - moments.mean()) / deviation;
      scores.push_back(std::isfinite(score) ? score : 0);
    }
    variances_.push_back(mean_product(scores, scores));
  }
  scaled_.resize(columns);
  correlations_.resize(columns);
}

int Regression::add_product(int first, int second) {
  for (const int factor : {first, second}) {
    if (!scaled_[factor].empty()) continue;
    for (const double score : standard_[factor]) scaled_[factor].push_back(score + scaled_means_[factor]);
  }
  const std::vector<double> values = times(scaled_[first], scaled_[second]);
  const double mean = mean_product(scaled_[first], scaled_[second]);
  products_.push_back(
      {first, second, mean, std::sqrt(std::max(0.0, mean_product(values, values) - mean * mean))});
  correlations_.emplace_back();
  return static_cast<int>(correlations_.size()) - 1;
}

std::vector<int> Regression::factors_of(int column) const {
  if (column < width()) return {column};
  return {products_[column - width()].first, products_[column - width()].second};
}

double Regression::cell(const std::vector<double>& row, int column) const {
  if (column < width()) return row[column];
  return row[products_[column - width()].first] * row[products_[column - width()].second];
}

std::vector<double> Regression::standard_product(const Product& product) const {
  std::vector<double> scores = times(scaled_[product.first], scaled_[product.second]);
  for (double& score : scores) score = (score - product.mean) / product.deviation;
  return scores;
}

const std::vector<double>& Regression::correlations_with(int column) const {
  if (!correlations_[column].empty()) return correlations_[column];
  const std::vector<double> own =
      column < width() ? standard_[column] : standard_product(products_[column - width()]);
  std::vector<double> found;
  found.reserve(correlations_.size());
  for (int other = 0; other < width(); ++other)
    found.push_back(correlations_[other].empty() ? mean_product(own, standard_[other])
                                                 : correlations_[other][column]);
  std::vector<double> weighted;
  int weighted_by = -1;
  for (const Product& product : products_) {
    if (std::exchange(weighted_by, product.first) != product.first)
      weighted = times(own, scaled_[product.first]);
    found.push_back(product.deviation > kNextToNothing
                        ? mean_product(weighted, scaled_[product.second]) / product.deviation
                        : 0);
  }
  return correlations_[column] = std::move(found);
}

std::vector<int> Regression::choose_columns(int target, const std::vector<int>& allowed, int most,
                                            double least_gain) const {
  // Of what the chosen columns leave unexplained: its covariance with the target, and its variance.
  std::vector<double> shared = correlations_with(target);
  std::vector<double> left(shared.size(), 1);
  for (int column = 0; column < width(); ++column) left[column] = variances_[column];
  Rows pivots;
  std::vector<int> chosen;
  while (std::ssize(chosen) < most && shared[target] > kNextToNothing) {
    int best = -1;
    double best_gain = least_gain * shared[target];
    for (const int column : allowed) {
      if (left[column] < tuning::kLeastNovelty) continue;
      const double gain =
          shared[column] * shared[column] / left[column] * (column < width() ? 1 : tuning::kProductDiscount);
      if (gain <= best_gain) continue;
      best = column;
      best_gain = gain;
    }
    if (best < 0) break;
    chosen.push_back(best);
    std::vector<double> pivot = correlations_with(best);
    for (const std::vector<double>& earlier : pivots) {
      for (std::size_t i = 0; i < pivot.size(); ++i) pivot[i] -= earlier[i] * earlier[best];
    }
    const double length = std::sqrt(left[best]);
    for (double& entry : pivot) entry /= length;
    for (std::size_t i = 0; i < pivot.size(); ++i) {
      shared[i] -= pivot[i] * pivot[target];
      left[i] -= pivot[i] * pivot[i];
    }
    pivots.push_back(std::move(pivot));
  }
  return chosen;
}

std::optional<LinearFit> Regression::fit(int target, const std::vector<int>& allowed, int most) const {
  return fit(target, allowed, most, tuning::kLeastGain);
}

std::optional<LinearFit> Regression::fit(int target, const std::vector<int>& allowed, int most,
                                         double least_gain) const {
  if (std::ssize(rows_) < tuning::kFewestRows) return {};
  LinearFit fit{.columns = choose_columns(target, allowed, most, least_gain)};
  const Index terms = std::ssize(fit.columns);
  if (terms == 0) return {};

  // The choice treated missing cells as average ones; the weights come from complete rows alone.
  MatrixXd cells(std::ssize(rows_), terms + 1);
  Index complete = 0;
  for (const std::vector<double>& row : rows_) {
    for (Index i = 0; i <= terms; ++i) cells(complete, i) = cell(row, i < terms ? fit.columns[i] : target);
    if (cells.row(complete).allFinite()) ++complete;
  }
  if (complete < tuning::kFewestRows) return {};
  const Eigen::RowVectorXd means = cells.topRows(complete).colwise().mean();
  const MatrixXd covariance = mean_products(cells.topRows(complete).rowwise() - means);
  const VectorXd with_target = covariance.col(terms).head(terms);
  const VectorXd weights = covariance.topLeftCorner(terms, terms).ldlt().solve(with_target);
  fit.explained = weights.dot(with_target) / covariance(terms, terms);
  fit.offset = means[terms];
  for (Index i = 0; i < terms; ++i)
    fit.offset -= fit.weights.emplace_back(round_to_digits(weights[i], 4)) * means[i];
  return std::isfinite(fit.offset) && std::isfinite(fit.explained) ? std::optional(fit) : std::nullopt;
}

}  // namespace tacit::mining
