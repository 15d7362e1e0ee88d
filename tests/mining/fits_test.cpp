#include <gtest/gtest.h>

#include <map>
#include <random>

#include "learner/mining/calibration/limits.hpp"
#include "learner/mining/signals/regression.hpp"
#include "learner/mining/signals/relations.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::mining {
namespace {

/// Uniform from -1 to 1, alike with every standard library.
double draw(std::mt19937& random) { return static_cast<double>(random() % 2001) / 1000 - 1; }

/// Column 0 is 2 * column 1 - 3 * column 3 + 7, with a little noise; column 2 is unrelated.
Rows planted_rows() {
  std::mt19937 random(3);
  Rows rows;
  for (int i = 0; i < 4000; ++i) {
    std::vector<double> row{0, draw(random), draw(random), draw(random)};
    row[0] = 2 * row[1] - 3 * row[3] + 7 + 0.05 * draw(random);
    rows.push_back(row);
  }
  return rows;
}

void expect_planted(const std::optional<LinearFit>& fit, double tolerance) {
  ASSERT_TRUE(fit);
  ASSERT_EQ(fit->columns, (std::vector{3, 1}));
  EXPECT_NEAR(fit->weights[0], -3, tolerance);
  EXPECT_NEAR(fit->weights[1], 2, tolerance);
  EXPECT_NEAR(fit->offset, 7, tolerance);
}

TEST(Regression, FindsThePlantedTermsStrongestFirstAndNoOthers) {
  const std::optional<LinearFit> fit = Regression(planted_rows()).fit(0, {1, 2, 3}, 3);
  expect_planted(fit, 0.01);
  EXPECT_GT(fit->explained, 0.999);
  EXPECT_NEAR(Regression(planted_rows()).fit(0, {1, 2, 3}, 1)->explained, 9.0 / 13, 0.02);
  EXPECT_FALSE(Regression(planted_rows()).fit(0, {2}, 3));
}

TEST(Regression, IsNotPulledBySpikesGapsOrCopies) {
  Rows rows = planted_rows();
  rows[10][0] = rows[20][1] = 1e9;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i][2] = rows[i][3];
    if (i % 7 == 0) rows[i][1] = telemetry::kMissing;
  }
  expect_planted(Regression(rows).fit(0, {1, 3, 2}, 3), 0.05);
  rows.resize(20);
  EXPECT_FALSE(Regression(rows).fit(0, {1, 3}, 3));
}

TEST(Regression, FindsAPlantedProductAmongAllPairs) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    std::mt19937 random(seed);
    const int first = 1 + static_cast<int>(random() % 3);
    const int second = first + static_cast<int>(random() % 2);
    Rows rows;
    for (int i = 0; i < 500; ++i) {
      std::vector<double> row{0, draw(random), 3 * draw(random), draw(random), 2 * draw(random), draw(random),
                              4};
      row[0] = 5 * row[first] * row[second] - 2 * row[5] + 1 + 0.01 * draw(random);
      rows.push_back(row);
    }
    Regression regression(rows);
    std::vector<int> terms{1, 2, 3, 4, 5, 6};
    for (int a = 1; a <= 6; ++a) {
      for (int b = a; b <= 6; ++b) terms.push_back(regression.add_product(a, b));
    }
    const LinearFit fit = regression.fit(0, terms, 2, 0.01).value();
    std::map<std::vector<int>, double> weights;
    for (std::size_t i = 0; i < fit.columns.size(); ++i)
      weights[regression.factors_of(fit.columns[i])] = fit.weights[i];
    EXPECT_NEAR((weights[{first, second}]), 5, 0.05) << seed;
    EXPECT_NEAR(weights[{5}], -2, 0.05) << seed;
    EXPECT_NEAR(fit.offset, 1, 0.05) << seed;
  }
}

TEST(Relations, FindACommandANormAndARate) {
  std::vector<TrainingFlight> flights;
  for (int id = 0; id < 20; ++id) {
    telemetry::Recording flight;
    for (int i = 0; i < 400; ++i) {
      const double t = i / 5.0 + 17 * id;
      const double north = 5 * std::sin(t / 3);
      const double east = 4 * std::cos(t / 7.3);
      const std::vector<telemetry::Field> fields{{"tilt", 9 * std::sin(t / 1.9)},
                                                 {"tilt_setpoint", 9 * std::sin((t + 0.1) / 1.9)},
                                                 {"u", north},
                                                 {"v", east},
                                                 {"pace", std::hypot(north, east)},
                                                 {"level", 30 + 10 * std::sin(t / 4.7)},
                                                 {"rise", 10 / 4.7 * std::cos(t / 4.7)}};
      flight.append({.time = t, .fields = fields});
    }
    flights.push_back({id, false, [flight] { return flight; }});
  }
  telemetry::Vocabulary vocabulary;
  TrainingSet training = prepare(flights, {}, vocabulary, {});
  std::set<std::pair<Relation::Kind, std::string>> found;
  for (const Relation& relation : find_relations(training, {}, vocabulary)) {
    if (relation.explained > 0.98) found.emplace(relation.kind, vocabulary.features[relation.residual].name);
  }
  EXPECT_TRUE(found.contains({Relation::Kind::Command, "tilt - tilt_setpoint"}));
  EXPECT_TRUE(found.contains({Relation::Kind::Norm, "pace - norm(u, v)"}));
  EXPECT_TRUE(found.contains({Relation::Kind::Level, "residual(mean(rise, 1.2s) ~ change(level, 1s))"}));
  EXPECT_EQ(training.signals[find_signal(vocabulary, "u")].role, Role::Heading);
}

TrainingSet flights_in_folds(int count) {
  TrainingSet training{.flights = std::vector<TickedFlight>(count), .folds = count};
  for (int flight = 0; flight < count; ++flight) training.flights[flight].fold = flight;
  return training;
}

TEST(Limits, WidenWithTheDifferenceBetweenFlights) {
  const std::vector<Measure> measures{{.peaks = {10, 10, 10, 10, 11}, .reach = 10},
                                      {.peaks = {2, 4, 6, 8, 11}, .reach = 10, .least = 20}};
  std::vector<Limit> limits = fit_limits(flights_in_folds(5), measures, 0.1);
  limits[0].margin = limits[1].margin = 2;
  EXPECT_DOUBLE_EQ(limits[0].threshold(), 11 + 2 * (1 + 3));
  EXPECT_DOUBLE_EQ(limits[1].scale, 5 + 3);
  EXPECT_DOUBLE_EQ(limits[1].threshold(), 11 + 20);
  EXPECT_DOUBLE_EQ(limits[0].margin_needed(limits[0].threshold()), 2);
  EXPECT_DOUBLE_EQ(fit_limits(flights_in_folds(5), measures, 0.1, 4)[1].top, 8);
}

TEST(Limits, LeaveOutAFreakUnlessItIsVouchedForAndNeedSupport) {
  const std::vector<Measure> measures{{.peaks = {1, 2, 1, 500, 2, 1}, .reach = 1},
                                      {.peaks = {1, 2, 1, kNoPeak, kNoPeak, kNoPeak}, .reach = 1}};
  TrainingSet training = flights_in_folds(6);
  const std::vector<Limit> limits = fit_limits(training, measures, 0.1);
  EXPECT_EQ(limits[0].freaks, std::vector{3});
  EXPECT_EQ(limits[0].top, 2);
  EXPECT_EQ(limits[1].flights, 0);
  training.flights[3].vouched = true;
  EXPECT_EQ(fit_limits(training, measures, 0.1)[0].top, 500);
}

}  // namespace
}  // namespace tacit::mining
