#include "logs/autopilot/sender_clock.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "logs/limits.hpp"

namespace rangeguard::tools {
namespace {

constexpr std::size_t window_seconds = 12;
constexpr double longest_backlog = 10;  // s; a larger step in the lag is a jump of a clock

}  // namespace

void SenderClock::note(double stamp, double arrival, std::uint64_t place) {
  // A stamp that is unset, or that stands still, tells no time.
  if (!(stamp > 0) || stamp == last_stamp_ || seconds_.size() > limits::seconds) return;
  const double lag = arrival - stamp, step = std::abs(lag - last_lag_);
  const bool jumped = seconds_.empty() || !(step <= longest_backlog);
  if (jumped || std::abs(arrival - seconds_.back().start) >= 1)
    seconds_.push_back({place, arrival, lag, jumped});
  Second& second = seconds_.back();
  second.least_lag = std::min(second.least_lag, lag);
  if (!jumped) {
    second.jitter += step;
    ++second.steps;
  }
  last_stamp_ = stamp;
  last_lag_ = lag;
  last_place_ = place;
}

double SenderClock::delay(double stamp, double arrival, std::uint64_t place) const {
  const auto starts_later = [](std::uint64_t at, const Second& second) { return at < second.first_place; };
  auto end = std::upper_bound(seconds_.begin(), seconds_.end(), place, starts_later);
  if (end == seconds_.begin()) return 0;
  auto begin = end - 1;
  const auto size = [&] { return static_cast<std::size_t>(end - begin); };
  for (std::size_t before = 0; before != size() && size() < window_seconds;) {
    before = size();
    if (begin != seconds_.begin() && !begin->follows_jump) --begin;
    if (end != seconds_.end() && !end->follows_jump) ++end;
  }

  constexpr double none = std::numeric_limits<double>::infinity();
  std::array<double, 2> least = {none, none};  // in the earlier and the later half
  double jitter = 0, steps = 0;
  for (auto second = begin; second != end; ++second) {
    double& half = least[static_cast<std::size_t>(second - begin) < size() / 2 ? 0 : 1];
    half = std::min(half, second->least_lag);
    jitter += second->jitter;
    steps += second->steps;
  }
  if (steps == 0) return 0;
  // The halves agree to well within the jitter, unless the two clocks run at different rates.
  constexpr double drift = 0.005;  // s; far more than two crystals part in a window
  if (size() > 2 && std::abs(least[0] - least[1]) > drift + 2 * jitter / steps) return 0;
  const double delay = arrival - stamp - std::min(least[0], least[1]);
  return delay > 0 && delay <= longest_backlog ? std::round(delay * 1e6) / 1e6 : 0;
}

double SenderClock::delay_of_next(double stamp, double arrival) {
  note(stamp, arrival, last_place_ + 1);
  if (seconds_.size() > window_seconds) seconds_.pop_front();
  return delay(stamp, arrival, last_place_);
}

}  // namespace rangeguard::tools
