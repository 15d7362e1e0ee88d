// The SQLite database: samples, flights, rule sets and alerts.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "daemon/store/store_error.hpp"
#include "monitor/alert.hpp"
#include "monitor/rule_set.hpp"
#include "telemetry/flight_splitter.hpp"
#include "telemetry/formats/time_text.hpp"
#include "telemetry/recording.hpp"

namespace tacit::daemon {

class Database;

struct FlightRecord {
  std::int64_t id = 0;
  std::string fleet;
  std::string vehicle;
  std::string source;
  double start = 0;
  double end = 0;
  std::int64_t samples = 0;
  std::optional<telemetry::FlightEnd> ended;  ///< None while the flight is open.
  int alerts = 0;
  bool marked_normal = false;  ///< By an operator, after an alert.
  bool live = false;           ///< It came from the broker, not from a log.
  bool trimmed = false;        ///< It lacks samples, which were pruned or could not be stored.
  bool excluded = false;       ///< From learning, by an operator.

  /// Its clock tells the date, from 2000 to 2200, and not just the time since it started.
  bool is_dated() const { return telemetry::is_calendar_time(start); }
};

/// How a rule set came into this database.
struct Lineage {
  enum class Origin { Learned, Edited, RolledBack, Imported, Received };
  Origin origin = Origin::Imported;
  std::int64_t restored = 0;  ///< The version of which a rollback is the copy.
};

/// `learned`, `edited`, `rolled back`, `imported` or `received`, as the database spells them.
std::string_view origin_name(Lineage::Origin origin);

struct RuleSetRecord {
  std::int64_t version = 0;
  std::string fleet;
  double created = 0;  ///< Unix seconds.
  std::string reason;  ///< For people only: `learned from 84 flights`, `muted r3f2a1`.
  int rules = 0;
  bool active = false;
  Lineage lineage;
};

struct AlertRecord {
  monitor::Alert alert;
  std::int64_t flight = 0;
  double received = 0;  ///< Unix seconds.
  bool acknowledged = false;
  bool marked_normal = false;
  bool held = false;  ///< It was no news, so it was stored but not published as an alert.
};

/// A rule that most of a fleet's recent flights break.
struct DriftRecord {
  std::string fleet;
  std::string rule;
  std::string text;  ///< One sentence for the operator.
  int broken = 0;    ///< Flights that broke it,
  int flights = 0;   ///< of so many recent ones.
  double since = 0;  ///< Unix seconds.
  bool operator==(const DriftRecord&) const = default;
};

struct AlertQuery {
  std::string fleet;  ///< Empty for all, as is `vehicle`.
  std::string vehicle;
  std::optional<std::int64_t> flight;
  int limit = -1;
};

struct StoreCounts {
  std::int64_t samples = 0;
  std::int64_t flights = 0;
  std::int64_t rule_sets = 0;
  std::int64_t alerts = 0;
};

/// One connection, for one thread at a time. Errors are std::runtime_error, naming the file and the cause.
class Store {
 public:
  enum class Access { Read, Write, Create };
  /// `:memory:` with `Create` gives a private, temporary store. An older file is upgraded; where that would
  /// fail or disturb its daemon, `Read` upgrades a private copy instead.
  Store(const std::filesystem::path& path, Access access);
  Store(Store&&) noexcept;
  Store& operator=(Store&&) noexcept;
  ~Store();

  const std::filesystem::path& path() const;
  /// Runs `work` under the write lock and keeps all of its changes or none.
  void transaction(const std::function<void()>& work);
  /// How long to wait for another writer.
  void set_patience(double seconds);
  /// Trades the speed of reading for memory.
  void shrink_cache();
  /// Changes whenever another connection commits.
  std::int64_t foreign_commit_mark() const;

  StoreCounts counts() const;
  std::vector<std::string> fleets() const;

  /// Stores a finished flight. If the fleet already has the same samples, returns that flight's id.
  std::int64_t add_flight(const std::string& fleet, const std::string& source,
                          const telemetry::Recording& samples, telemetry::FlightEnd end);
  /// Oldest first; of all fleets if `fleet` is empty.
  std::vector<FlightRecord> flights(const std::string& fleet) const;
  /// Those that came from the broker and have ended, newest first.
  std::vector<FlightRecord> last_flights(const std::string& vehicle, int most) const;
  std::vector<std::string> live_vehicles() const;
  std::optional<FlightRecord> flight(std::int64_t id) const;
  /// In the order in which the monitor saw them.
  telemetry::Recording samples(std::int64_t flight) const;
  /// The same, without holding them all in memory. `sink` must not read samples from this store.
  void replay(std::int64_t flight, const telemetry::SampleSink& sink) const;
  /// Lets a flight with alerts into training.
  void mark_normal(std::int64_t flight);
  /// Keeps a flight out of training, which also takes back `mark_normal`.
  void set_excluded(std::int64_t flight, bool excluded);

  /// Stores `rules` as its fleet's next version and makes it active. With `replacing`, the version that
  /// was active when the caller began (0 for none), returns none if another has been activated since.
  std::optional<std::int64_t> activate(monitor::RuleSet rules, const std::string& reason,
                                       Lineage lineage = {}, std::optional<std::int64_t> replacing = {});
  /// 0 if the fleet has no rules.
  std::int64_t active_version(const std::string& fleet) const;
  std::optional<monitor::RuleSet> active_rules(const std::string& fleet) const;
  /// Versions are unique across fleets.
  std::optional<monitor::RuleSet> rules(std::int64_t version) const;
  /// Oldest first.
  std::vector<RuleSetRecord> rule_sets(const std::string& fleet) const;

  /// Stores the alert, or updates the one with the same id.
  void put_alert(const monitor::Alert& alert, std::int64_t flight, bool held = false);
  /// Newest first.
  std::vector<AlertRecord> alerts(const AlertQuery& query) const;
  std::optional<AlertRecord> alert(const std::string& id) const;
  void acknowledge(const std::string& id);

  /// Of all fleets if `fleet` is empty.
  std::vector<DriftRecord> drifts(const std::string& fleet) const;

 private:
  friend struct Connection;

  std::unique_ptr<Database> database_;
};

}  // namespace tacit::daemon
