#pragma once

#include <cmath>
#include <cstdint>
#include <optional>

#include "logs/rows/named_sample.hpp"

namespace rangeguard::tools {

/// Whether an autopilot stands behind its position. ArduPilot, and PX4 from 1.16, go on reporting one that
/// their estimator has given up, and say so only in another message. The estimator's word counts, since it
/// may have other sensors than GNSS; failing that, the receiver's. Times are in seconds, on any one clock.
class FixValidity {
 public:
  /// MAVLink's ESTIMATOR_STATUS_FLAGS and EKF_STATUS_FLAGS, and ArduPilot's nav_filter_status, share these
  /// bits.
  void hear_estimator(std::uint32_t flags, double time) {
    constexpr std::uint32_t solution_bits = 0x3FF;
    // ArduPilot reports none of them while it flies without its filter.
    if ((flags & solution_bits) != 0 || heard_at_) heard_at_ = time;
    flags_ = flags;
  }

  /// Takes a GPS_FIX_TYPE. A vehicle that has never had a receiver reports 0, and is placed by other means.
  void hear_receiver(double fix_type) {
    constexpr double flat_fix = 2;
    has_receiver_ = has_receiver_ || fix_type > 0;
    lacks_fix_ = has_receiver_ && fix_type < flat_fix;
  }

  /// Takes out of a position what is not valid.
  void apply(NamedSample& position, double time) const {
    constexpr std::uint32_t horizontal_absolute = 16, vertical_absolute = 32;
    constexpr double longest_silence = 10;  // s; then the ground station has stopped asking for it
    const bool by_estimator = heard_at_ && std::abs(time - *heard_at_) <= longest_silence;
    if (by_estimator && (flags_ & vertical_absolute) == 0) position.drop_height();
    if (by_estimator ? (flags_ & horizontal_absolute) == 0 : lacks_fix_) position.value.fill(no_number);
  }

 private:
  std::optional<double> heard_at_;
  std::uint32_t flags_ = 0;
  bool has_receiver_ = false, lacks_fix_ = false;
};

}  // namespace rangeguard::tools
