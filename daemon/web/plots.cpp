#include "daemon/web/plots.hpp"
#include "telemetry/symbols/everyday.hpp"
#include "telemetry/symbols/naming.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <boost/json/value.hpp>

namespace tacit::daemon::web {
namespace {

using Point = Series::Point;

constexpr int kMostTexts = 256;

void mark_silences(std::vector<Point>& points) {
  if (points.size() < 3) return;
  std::vector<double> steps;
  for (std::size_t i = 1; i < points.size(); ++i) steps.push_back(points[i].time - points[i - 1].time);
  const auto usual = steps.begin() + std::ssize(steps) * 9 / 10;
  std::ranges::nth_element(steps, usual);
  const double longest = std::max(2.0, 5 * *usual);
  std::vector<Point> marked;
  for (const Point& point : points) {
    if (!marked.empty() && point.time - marked.back().time > longest) {
      marked.push_back({marked.back().time, telemetry::kMissing});
    }
    marked.push_back(point);
  }
  points = std::move(marked);
}

/// Keeps one point on either side, so that lines and texts reach the edges.
void crop(std::vector<Point>& points, Span span) {
  const auto last = std::ranges::upper_bound(points, span.to, {}, &Point::time);
  if (last != points.end()) points.erase(last + 1, points.end());
  const auto first = std::ranges::lower_bound(points, span.from, {}, &Point::time);
  if (first != points.begin()) points.erase(points.begin(), first - 1);
}

boost::json::array stretches_json(const Series& series, Span span, double origin, int most) {
  const std::vector<Point>& points = series.points;
  const double shortest = std::ssize(points) > most ? (span.to - span.from) / most : 0;
  boost::json::array stretches;
  for (std::size_t first = 0, next = 0; first < points.size(); first = next) {
    const Point& start = points[first];
    // A change too brief to draw is passed over.
    const auto goes_on = [&](const Point& point) {
      return point.value == start.value || point.time - start.time < shortest;
    };
    for (next = first + 1; next < points.size() && goes_on(points[next]);) ++next;
    const double from = std::max(span.from, start.time);
    const double to = std::min(span.to, next < points.size() ? points[next].time : span.to);
    if (std::isnan(start.value) || to < from) continue;
    const int index = static_cast<int>(start.value);
    stretches.push_back({{"from", seconds_since(origin, from)},
                         {"to", seconds_since(origin, to)},
                         {"index", index},
                         {"text", series.texts[index]}});
  }
  return stretches;
}

Series thinned(const Series& series, Span span, int buckets) {
  Series thin = series;
  crop(thin.points, span);
  if (std::ssize(thin.points) <= 2L * buckets) return thin;
  const std::vector<Point> points = std::exchange(thin.points, {});
  const double width = (span.to - span.from) / buckets;
  for (auto first = points.begin(); first != points.end();) {
    auto lowest = first, highest = first, next = first + 1;
    auto gap = std::isnan(first->value) ? first : points.end();
    for (; next != points.end() && next->time < first->time + width; ++next) {
      if (std::isnan(next->value)) gap = next;
      if (next->value < lowest->value || std::isnan(lowest->value)) lowest = next;
      if (next->value > highest->value || std::isnan(highest->value)) highest = next;
    }
    std::vector kept{lowest, highest, gap};
    std::sort(kept.begin(), kept.end());
    kept.erase(std::unique(kept.begin(), kept.end()), kept.end());
    for (const auto point : kept) {
      if (point != points.end()) thin.points.push_back(*point);
    }
    first = next;
  }
  return thin;
}

/// Rounded to a ten-thousandth of the plotted spread or finer.
double shortened(double value, double spread) {
  if (!std::isfinite(value) || !(spread > 1e-200 && spread < 1e200)) return value;
  const double scale = std::pow(10.0, 4 - std::floor(std::log10(spread)));
  return scale >= 1 ? std::round(value * scale) / scale : std::round(value);
}

}  // namespace

double seconds_since(double origin, double time) { return std::round((time - origin) * 1e3) / 1e3; }

std::vector<Series> read_series(const telemetry::Recording& flight, const std::vector<std::string>& names,
                                Span span) {
  telemetry::NameTable wanted;
  for (const std::string& name : names) wanted.add(name);
  std::vector<std::vector<Point>> numbers(wanted.size()), words(wanted.size());
  std::vector<telemetry::NameTable> texts(wanted.size());
  flight.replay([&](const telemetry::Sample& sample) {
    for (const telemetry::Field& field : sample.fields) {
      const int slot = wanted.find(field.name);
      if (slot < 0) continue;
      if (field.text.empty()) numbers[slot].push_back({sample.time, field.number});
      if (!std::isnan(field.number)) continue;
      const bool full = texts[slot].size() >= kMostTexts && texts[slot].find(field.text) < 0;
      words[slot].push_back(
          {sample.time, field.missing() ? telemetry::kMissing : texts[slot].add(full ? "…" : field.text)});
    }
  });

  std::vector<Series> all;
  for (int slot = 0; slot < wanted.size(); ++slot) {
    const int signal = flight.signals().find(wanted[slot]);
    Series& series = all.emplace_back(Series{wanted[slot], signal < 0 ? "" : flight.unit(signal)});
    if (words[slot].size() > numbers[slot].size()) series.texts = texts[slot].names();
    series.points = std::move(series.is_text() ? words[slot] : numbers[slot]);
    std::ranges::stable_sort(series.points, {}, &Point::time);
    if (!series.is_text()) mark_silences(series.points);
    crop(series.points, span);
  }
  return all;
}

void label_series(std::vector<Series>& all, const monitor::RuleSet* rules) {
  for (Series& series : all) {
    const int signal = rules == nullptr ? -1 : find_signal(rules->vocabulary, series.name);
    if (signal < 0) continue;
    series.label = rules->vocabulary.signals[signal].label;
    if (series.unit.empty()) series.unit = rules->vocabulary.signals[signal].unit;
  }
}

boost::json::object series_json(const Series& series, Span span, double origin, int buckets) {
  boost::json::object json{{"name", series.name}};
  if (!series.label.empty()) json["label"] = series.label;
  if (series.is_text()) {
    json["stretches"] = stretches_json(series, span, origin, 2 * buckets);
    return json;
  }
  const Series thin = thinned(series, span, buckets);
  double low = telemetry::kMissing, high = telemetry::kMissing;
  for (const Point& point : thin.points) {
    low = std::fmin(low, point.value);
    high = std::fmax(high, point.value);
  }
  boost::json::array times, values;
  for (const Point& point : thin.points) {
    times.emplace_back(seconds_since(origin, point.time));
    values.emplace_back(shortened(point.value, high - low));
  }
  json.insert({{"unit", series.unit}, {"times", times}, {"values", values}});
  if (const telemetry::EverydayUnit shown = telemetry::everyday_unit(series.unit); shown.name != series.unit)
    json["shown"] = {{"unit", shown.name}, {"factor", shown.factor}};
  return json;
}

}  // namespace tacit::daemon::web
