#pragma once

#include <vector>

#include "simulation/field/radios.hpp"

namespace rangeguard::tools::field {

/// Everything that a flight logs, an epoch at a time.
class Instruments {
 public:
  explicit Instruments(const World& world);

  /// The samples since the last call, up to this epoch, in the order of time. They stand until the next call.
  /// A position carries its robot's attitude, and is followed by that attitude if the flight logs any.
  const std::vector<Sample>& up_to(std::size_t epoch);

  bool logs_attitude() const { return logs_attitude_; }

 private:
  struct Slot {
    RobotId robot = 0;
    int phase_ms = 0;
  };

  int next_fix_ms() const { return round_ms_ + slots_[turn_].phase_ms; }
  void take_fix();

  const World& world_;
  Dice dice_;
  Radios radios_;
  std::vector<Slot> slots_;  // by phase
  std::size_t turn_ = 0;
  int round_ms_ = 0;
  bool logs_attitude_ = false;
  std::vector<Sample> samples_;
};

}  // namespace rangeguard::tools::field
