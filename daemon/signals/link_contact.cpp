#include "daemon/signals/link_contact.hpp"

#include <fmt/format.h>
#include <boost/json/value.hpp>

#include "daemon/link/link_decoder.hpp"
#include "daemon/link/mavlink_link.hpp"
#include "monitor/json_text.hpp"
#include "telemetry/printable.hpp"

namespace tacit::daemon {

LinkContact::LinkContact(const std::string& link, MavlinkSettings settings, telemetry::LogOptions input,
                         double seconds, std::int64_t enough) {
  settings.links = {link};
  settings.statustext = false;
  const auto count_selected = [&](const telemetry::Sample& sample) {
    HeardVehicle& vehicle = vehicles_[std::string(sample.vehicle)];
    vehicle.signals.add_selected(sample);
    ++vehicle.samples;
  };
  LinkDecoder selected(input, settings, {.on_sample = count_selected});
  input.raw = true;
  LinkDecoder raw(input, settings, {.on_sample = [&](const telemetry::Sample& sample) {
                    vehicles_[std::string(sample.vehicle)].signals.add_raw(sample);
                  }});

  MavlinkLink source(link, settings, input.dialect);
  const auto start = std::chrono::steady_clock::now();
  {
    const std::jthread reader = source.start([&](const telemetry::FeedMessage& message, bool /*resumed*/) {
      selected.decode(message);
      raw.decode(message);
    });
    do {
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
      seconds_ = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    } while (seconds_ < seconds && source.state().traffic.frames < enough);
  }
  state_ = source.state();
  if (state_.connections == 0) throw std::runtime_error(state_.problem);
  selected.flush();
  // Radios and gimbals are systems too.
  std::erase_if(vehicles_, [](const auto& entry) { return entry.second.samples == 0; });
}

std::string LinkContact::text(bool all) const {
  constexpr std::size_t kMostLinkVehiclesShown = 5;
  const TrafficCounts& traffic = state_.traffic;
  std::string text = fmt::format("{}: {} frames in {:.3g} s, {} lost, {} bytes of noise\n",
                                 telemetry::printable(state_.link), traffic.frames, seconds_,
                                 traffic.lost_frames, traffic.noise_bytes);
  if (traffic.frames == 0 && traffic.noise_bytes > 0)
    return text + "None of it is MAVLink. Are the port's protocol and baud rate right?\n";
  if (vehicles_.empty()) return text + "Heard no vehicle. Is one sending to this link?\n";
  std::size_t shown = 0;
  for (const auto& [name, vehicle] : vehicles_) {
    text += fmt::format("\nVehicle {}, {:.1f} samples a second\n", telemetry::printable(name),
                        static_cast<double>(vehicle.samples) / seconds_);
    if (shown++ < kMostLinkVehiclesShown) text += signals_text(vehicle.signals.rows(), all, seconds_);
  }
  return text;
}

std::string LinkContact::json() const {
  return monitor::json_text(boost::json::object{{"link", state_.link},
                                                {"seconds", seconds_},
                                                {"frames", state_.traffic.frames},
                                                {"lost_frames", state_.traffic.lost_frames},
                                                {"noise_bytes", state_.traffic.noise_bytes},
                                                {"vehicles", heard_vehicles_json(vehicles_, seconds_)}});
}

}  // namespace tacit::daemon
