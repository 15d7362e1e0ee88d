// Least squares with a few terms, chosen one at a time.
#pragma once

#include <optional>
#include <utility>
#include <vector>

namespace tacit::mining {

using Rows = std::vector<std::vector<double>>;

struct LinearFit {
  std::vector<int> columns;
  std::vector<double> weights;
  double offset = 0;
  double explained = 0;  ///< The share of the target's variance.
};

class Regression {
 public:
  /// NaN marks a missing cell. The outermost values of each column are clipped, so that spikes pull no fit.
  explicit Regression(Rows rows);

  /// Adds a column that is the product of two of the rows' own, and returns its number. It must come before
  /// any fit.
  int add_product(int first, int second);
  /// Of a product; any other column is its own only factor.
  std::vector<int> factors_of(int column) const;

  /// Predicts `target` from at most `most` of `allowed`, each of which must remove a tenth of what is left.
  std::optional<LinearFit> fit(int target, const std::vector<int>& allowed, int most) const;
  /// The same with another share than a tenth.
  std::optional<LinearFit> fit(int target, const std::vector<int>& allowed, int most,
                               double least_gain) const;
  double deviation(int column) const { return deviations_[column]; }

 private:
  struct Product {
    int first = 0;
    int second = 0;
    double mean = 0;  ///< Of the product of `scaled_` columns, as is the deviation.
    double deviation = 0;
  };

  int width() const { return static_cast<int>(deviations_.size()); }
  double cell(const std::vector<double>& row, int column) const;
  std::vector<double> standard_product(const Product& product) const;
  const std::vector<double>& correlations_with(int column) const;
  std::vector<int> choose_columns(int target, const std::vector<int>& allowed, int most,
                                  double least_gain) const;

  Rows rows_;
  std::vector<double> deviations_;
  Rows standard_;  ///< By column: in deviations from the mean, which stands in for a missing cell.
  Rows scaled_;    ///< The same from zero, for the factors of products only.
  std::vector<double> scaled_means_;
  std::vector<double> variances_;  ///< Of `standard_`: below 1 where cells are missing.
  std::vector<Product> products_;
  /// By column, and only once a fit has used it: most products never are.
  mutable Rows correlations_;
};

}  // namespace tacit::mining
