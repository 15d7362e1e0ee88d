// Rules, alerts and times, as every command prints them.
#pragma once

#include <string>

#include <boost/json/fwd.hpp>

#include "monitor/alert.hpp"
#include "monitor/rule_set.hpp"

namespace tacit::daemon {

/// A line on standard output, with control characters spelled out.
void print_line(const std::string& text);
void print_json(const boost::json::value& value);

/// `r3f2a1c  roll is never …  [pinned]`
std::string rule_line(const monitor::Rule& rule);
/// `warning at 116.4 s: roll stayed … (rule r3f2a1c)`
std::string alert_line(const monitor::Alert& alert);

/// A date in UTC if the clock is a calendar, otherwise seconds.
std::string moment_text(double time);
/// `45 s`, `12.5 min`, `3.2 h`.
std::string span_text(double seconds);

}  // namespace tacit::daemon
