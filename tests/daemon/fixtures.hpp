// Rules that are simple enough to reason about, feeds that break them, and the real daemon to feed.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/mqtt/client.hpp"
#include "daemon/store/store.hpp"
#include "tests/support/broker.hpp"
#include "tests/support/mailbox.hpp"

namespace tacit::daemon {

/// On ticks of 0.1 s: the warning `roll` (above `roll_limit` for 3 ticks), the critical `current` (above 50
/// for 3 ticks), the warning `heat` (above 80 for 3 ticks), and with `silence` that rule too (over 1 s).
monitor::RuleSet limit_rules(double roll_limit = 25, bool silence = false);

struct Reading {
  double time = 0;
  double roll = 0;
  double current = 0;
  double heat = 0;
  bool armed = true;

  std::string json() const;
};

/// `count` readings at 10 Hz from `start`, otherwise like `like`.
std::vector<Reading> readings(double start, int count, Reading like = {});

void send_readings(MqttClient& client, const std::string& vehicle, const std::vector<Reading>& all);

/// Waits for `text` to turn up in what `source` returns.
bool comes_to_say(const std::function<std::string()>& source, const std::string& text);

/// `tacit run` on a database of its own.
class Station {
 public:
  /// `toml` holds the configuration beyond the broker's address and the database.
  explicit Station(std::string broker_uri, const std::string& toml = {});

  void give_rules(const monitor::RuleSet& rules) const;
  void configure(const std::string& toml) const;
  /// `launch` returns at once, and `start` when the daemon is listening.
  void launch(const std::vector<std::string>& options = {}, const std::vector<std::string>& environment = {});
  void start(const std::vector<std::string>& options = {});
  /// Returns the exit code.
  int stop(int signal = SIGTERM);

  std::string database() const { return folder_.path("tacit.db"); }
  Store store() const { return {database(), Store::Access::Write}; }
  testing::Process& process() { return *process_; }
  std::string log() const { return process_->err(); }
  std::string status() const;
  /// The head and the body of the answer from the daemon's own server.
  std::string get(const std::string& path) const;

  /// These wait for it.
  bool logs(const std::string& text) const;
  bool reports(const std::string& text) const;
  bool stores_samples(std::int64_t count) const;

 private:
  testing::Scratch folder_;
  std::string broker_uri_;
  std::optional<testing::Process> process_;
};

}  // namespace tacit::daemon
