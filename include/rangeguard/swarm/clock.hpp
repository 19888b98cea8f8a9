#pragma once

#include <cmath>
#include <cstdint>

#include "rangeguard/core/set_aside.hpp"
#include "rangeguard/swarm/lifetime.hpp"

namespace rangeguard::detail {

/// Follows the times of updates. It skips a stray one, and tells a clock that was set back for good.
class Clock {
 public:
  enum class Tick : std::uint8_t { forward, skip, set_back };

  Tick tick(double time, SetAside& set_aside) {
    if (!std::isfinite(time)) {
      set_aside.add(Cause::not_finite);
      return Tick::skip;
    }
    const bool backwards = time < now_;
    if (backwards) {
      set_aside.add(Cause::out_of_order);
      if (time != stray_) strays_ = time > stray_ ? strays_ + 1 : 1;
      stray_ = time;
      if (strays_ < strays_to_believe) return Tick::skip;
    }
    before_ = backwards ? never : now_;
    step_ = before_ == never ? 0 : time - before_;
    now_ = time;
    ++ticks_;
    strays_ = 0;
    stray_ = never;
    return backwards ? Tick::set_back : Tick::forward;
  }

  double now() const { return now_; }
  std::uint32_t ticks() const { return ticks_; }
  double before() const { return before_; }
  double step() const { return step_; }

 private:
  static constexpr int strays_to_believe = 3;

  double now_ = never;
  double before_ = never;
  double step_ = 0;
  double stray_ = never;
  int strays_ = 0;
  std::uint32_t ticks_ = 0;
};

/// Orders one sender's messages. Time comes first, so a sender that restarts is heard at once.
class Sequence {
 public:
  /// Whether a message is newer than all before it. A stamp ahead of `now` cannot shut out later messages.
  bool advance(double time, std::uint16_t round, double now) {
    if (now != never && time_ > now + future_tolerance) time_ = never;
    if (time < time_ || (time == time_ && round <= round_)) return false;
    time_ = time;
    round_ = round;
    return true;
  }

 private:
  double time_ = never;
  std::uint16_t round_ = 0;
};

}  // namespace rangeguard::detail
