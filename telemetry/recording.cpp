#include "telemetry/recording.hpp"

namespace tacit::telemetry {

void Recording::append(const Sample& sample) {
  if (rows_.empty()) vehicle_ = sample.vehicle;
  rows_.push_back({sample.time, static_cast<std::uint32_t>(sample.fields.size()), sample.flying});
  int signal = -1;
  for (const Field& field : sample.fields) {
    signal = signals_.add(field.name, signal + 1);
    if (signal == static_cast<int>(units_.size())) units_.emplace_back();
    if (!field.unit.empty() && units_[signal].empty()) units_[signal] = field.unit;
    cells_.push_back({field.number, signal, field.text.empty() ? -1 : texts_.add(field.text)});
  }
}

void Recording::clear() {
  rows_.clear();
  cells_.clear();
  texts_ = {};
}

void Recording::replay(const SampleSink& sink) const {
  std::vector<Field> fields;
  const Cell* cell = cells_.data();
  for (const Row& row : rows_) {
    fields.resize(row.fields);
    for (Field& field : fields) {
      field = {signals_[cell->signal], cell->number,
               cell->text < 0 ? std::string_view{} : std::string_view{texts_[cell->text]},
               units_[cell->signal]};
      ++cell;
    }
    sink({vehicle_, row.time, fields, row.flying});
  }
}

Recording Recording::before(double time) const {
  Recording part;
  replay([&](const Sample& sample) {
    if (sample.time < time) part.append(sample);
  });
  return part;
}

}  // namespace tacit::telemetry
