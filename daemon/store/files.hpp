// The database as a file: who runs on it, what lies beside it, whether it is sound, and copies of it.
#pragma once

#include <filesystem>

#include "daemon/store/store.hpp"

namespace tacit::daemon {

/// `tacit.db-spool`: the daemon's journal and its latest status.
std::filesystem::path spool_folder(const std::filesystem::path& database);
std::filesystem::path status_file(const std::filesystem::path& database);

/// The right to be the one daemon on a database, under whatever name it is reached. The kernel takes it
/// back when the process dies. Closing any descriptor of a file drops SQLite's own locks on it, so this must
/// outlive the process's connections.
class DaemonLock {
 public:
  /// Creates the file if need be. Throws std::runtime_error if another daemon has it.
  explicit DaemonLock(const std::filesystem::path& database);
  DaemonLock(const DaemonLock&) = delete;
  DaemonLock& operator=(const DaemonLock&) = delete;
  ~DaemonLock();

  /// For the same reason, ask before opening the store.
  static bool taken(const std::filesystem::path& database);

 private:
  int file_;
};

/// Reads every page. Throws StoreError if the database is damaged.
void verify(const Store& store);

/// Writes a consistent, verified copy while others go on writing. `target` appears whole or not at all.
void back_up(const std::filesystem::path& database, const std::filesystem::path& target);

}  // namespace tacit::daemon
