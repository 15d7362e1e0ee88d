#include <csignal>

#include <fmt/format.h>

#include "daemon/cli/command.hpp"
#include "daemon/web/server.hpp"

namespace tacit::daemon {
namespace {

int serve_database(const Arguments& arguments) {
  Settings settings = arguments.settings();
  // `off` is meant for the daemon, which may share this configuration.
  if (!settings.web.serves()) settings.web.listen = WebSettings{}.listen;
  settings.web.listen = arguments.text("--http", settings.web.listen);
  if (!settings.web.serves()) throw std::invalid_argument("--http off leaves nothing to serve");

  // Blocked before the server's threads start, so that they inherit the mask.
  sigset_t stop_signals;
  sigemptyset(&stop_signals);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&stop_signals, signal);
  pthread_sigmask(SIG_BLOCK, &stop_signals, nullptr);

  const WebServer server(settings.web, settings.service.database);
  fmt::print("The page is at {} (Ctrl-C stops it)\n", server.url());
  std::fflush(stdout);
  int received = 0;
  sigwait(&stop_signals, &received);
  return 0;
}

const Registration kServeCommand({"serve",
                                  "Serve the page on a database, with no broker",
                                  {database_option(),
                                   {"--http", Option::Kind::Value,
                                    "Where to serve the page (default: 127.0.0.1:8421)", "HOST:PORT"}},
                                  serve_database});

}  // namespace
}  // namespace tacit::daemon
