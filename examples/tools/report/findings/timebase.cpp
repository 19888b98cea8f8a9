#include "report/findings/timebase.hpp"

#include <array>
#include <cmath>
#include <ctime>

#include "common/text.hpp"

namespace rangeguard::tools {
namespace {

/// Empty for a time that no calendar has.
std::string utc_text(double unix_time, bool with_date) {
  std::tm parts{};
  const auto whole = static_cast<std::time_t>(std::abs(unix_time) < 1e11 ? unix_time : 0);
  std::array<char, 48> text{};
  if (whole == 0 || gmtime_r(&whole, &parts) == nullptr) return "";
  std::strftime(text.data(), text.size(), with_date ? "%Y-%m-%d %H:%M:%S UTC" : "%H:%M:%S UTC", &parts);
  return text.data();
}

}  // namespace

Timebase::Timebase(double first_epoch) : origin_(std::abs(first_epoch) < 1e6 ? 0 : first_epoch) {}

/// From 2001 to 2096. Anything else is more likely an uptime or a stray stamp.
bool Timebase::is_unix() const {
  return origin_ > 1e9 && origin_ < 4e9;
}

std::string Timebase::seconds(double time) const {
  return time_text(std::round(100 * (time - origin_)) / 100);
}

std::string Timebase::legend() const {
  if (origin_ == 0) return "";
  return "0 s is " + (is_unix() ? utc_text(origin_, true) + ", " : "") + "time " + time_text(origin_) +
         " in the log";
}

std::string Timebase::at(double time) const {
  const std::string clock = is_unix() ? utc_text(time, false) : "";
  return seconds(time) + " s" + (clock.empty() ? "" : " (" + clock + ")");
}

std::string Timebase::span(double from, double to) const {
  if (from == to) return "at " + at(from);
  return "from " + (is_unix() ? at(from) : seconds(from)) + " to " + seconds(to) + " s";
}

}  // namespace rangeguard::tools
