// The swarm's time, read from the stamps of its messages. It may be Unix time, a bag's or a simulator's.
#pragma once

#include <array>
#include <deque>
#include <optional>
#include <string>
#include <unordered_map>

namespace rangeguard::tools {

/// A message's lag is its local time of arrival minus its stamp: its delay, plus the offset between clocks.
/// The median robot's lag sets the swarm's time, so no minority can drag it. In silence it runs on.
class StampClock {
 public:
  /// How much longer than the median a message may take and still be waited for, s.
  static constexpr double longest_wait = 0.5;

  void vote(const std::string& robot, double stamp, double arrival);
  /// Sets the lag of a clock that nobody votes on.
  void start(double lag) { median_lag_ = lag; }
  /// The swarm's time has stood still for so long.
  void set_back(double seconds);
  /// Counts the votes.
  void update(double now);
  /// Notes how long a message took. Returns false if that is too long to wait for.
  bool note_delay(double stamp, double arrival);

  bool running() const { return median_lag_.has_value(); }
  /// The stamp of a typical message that arrives at `now`.
  double time(double now) const { return now - *median_lag_; }
  /// The stamp up to which even the slowest messages of late should have arrived by `now`.
  double settled_time(double now) const;

 private:
  struct Arrival {
    double stamp = 0;
    double time = 0;
    double lag() const { return time - stamp; }
  };

  struct Vote {
    Arrival latest;
    std::array<double, 3> lags{};  ///< the middle one counts, so that one wild stamp does not
  };

  std::unordered_map<std::string, Vote> votes_;
  std::optional<double> median_lag_;
  std::deque<Arrival> slowest_;  ///< a sliding maximum: later arrivals, smaller lags
};

}  // namespace rangeguard::tools
