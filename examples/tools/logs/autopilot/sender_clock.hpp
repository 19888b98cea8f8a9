#pragma once

#include <cstdint>
#include <deque>

namespace rangeguard::tools {

/// Carries a vehicle's own clock, which counts from its boot, over to the clock of whoever receives it.
///
/// A message's lag, its arrival less its stamp, is the offset between the clocks plus its delay. The least
/// lag of the seconds around it stands for the offset, which so follows drift and reboots. The delay that
/// even the quickest message has cannot be seen. Times are in seconds.
class SenderClock {
 public:
  /// Takes the next message to arrive. `place` must grow from one to the next.
  void note(double stamp, double arrival, std::uint64_t place);

  /// How much longer a noted message took than the quickest around it. Zero if the stamps do not keep time
  /// there, as those of a slow or paused simulator do not.
  double delay(double stamp, double arrival, std::uint64_t place) const;

  /// Both at once, for a live stream, of which it keeps only the last seconds.
  double delay_of_next(double stamp, double arrival);

 private:
  /// The messages of one second of arrivals.
  struct Second {
    std::uint64_t first_place;
    double start;
    double least_lag;
    bool follows_jump;  ///< of either clock, so that earlier lags say nothing
    double jitter = 0;  ///< the sum of the steps in lag from one message to the next
    double steps = 0;
  };

  std::deque<Second> seconds_;
  double last_stamp_ = 0, last_lag_ = 0;
  std::uint64_t last_place_ = 0;
};

}  // namespace rangeguard::tools
