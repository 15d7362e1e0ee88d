#include <fmt/format.h>

#include "daemon/cli/command.hpp"
#include "daemon/store/files.hpp"

namespace tacit::daemon {
namespace {

int write_backup(const Arguments& arguments) {
  const std::filesystem::path target = arguments.text("FILE");
  if (std::filesystem::exists(target)) {
    throw std::invalid_argument(fmt::format("{} exists; name a new file", target.string()));
  }
  back_up(arguments.settings().service.database, target);
  const StoreCounts counts = Store(target, Store::Access::Read).counts();
  fmt::print("{}: samples {}, flights {}, rule sets {}, alerts {}\n", target.string(), counts.samples,
             counts.flights, counts.rule_sets, counts.alerts);
  return 0;
}

const Registration kBackupCommand({"backup",
                                   "Copy the database, even while the daemon writes to it",
                                   {{"FILE", Option::Kind::Value, "The copy, which must not exist", "", true},
                                    database_option()},
                                   write_backup});

}  // namespace
}  // namespace tacit::daemon
