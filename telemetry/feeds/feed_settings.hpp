// One shape of message on some topics. docs/feeds.md explains each member under its name.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "telemetry/formats/limits.hpp"
#include "telemetry/formats/time_text.hpp"
#include "telemetry/profiles/profile.hpp"

namespace tacit::telemetry {

class Dialect;

enum class PayloadFormat { Json, Pairs, Influx, Value, Mavlink };

/// What becomes of a record without a time.
enum class Untimed {
  Reject,
  Follow,  ///< It follows the vehicle's newest stamp, or its own arrival if there has been none.
  Wait,    ///< The same, for a boot clock: see LinkStream.
};

/// By default: a JSON object with `time` in seconds. Fields are named by their path, as `header.stamp.secs`.
struct FeedSettings {
  std::vector<std::string> topics = {"telemetry/{vehicle}/#"};
  PayloadFormat format = PayloadFormat::Json;
  bool retained = false;  ///< Take retained messages, which are as old as the last flight.

  std::string records;  ///< The path to a batch. `{vehicle}` is any key, and names the vehicle.
  std::string fields;   ///< If a record has fields below this path, only those are signals.
  bool text_arrays = false;

  std::string vehicle;  ///< For messages that name none.
  std::string vehicle_field;
  std::string gateway_field;  ///< A record in which this names the vehicle itself is a dock's or a relay's.
  std::string sender_field;
  std::vector<std::string> ignore_vehicles;

  std::string message_field;  ///< Its value is put before each signal's name.
  bool upper_case_messages = false;

  std::vector<std::string> time = {"time"};  ///< The first of these that a record has.
  std::vector<std::string> time_nanoseconds;
  TimeUnit time_unit = TimeUnit::Auto;
  Untimed untimed = Untimed::Reject;

  std::vector<std::string> skip_with;
  std::vector<std::string> ignore;
  std::map<std::string, std::string, std::less<>> rename;
  std::vector<double> unknown;
  bool on_change = false;

  ProfilePointer profile;                  ///< `plain` if null.
  std::shared_ptr<const Dialect> dialect;  ///< The built-in one if null.
  InputLimits limits;
};

}  // namespace tacit::telemetry
