#pragma once

#include <optional>
#include <vector>

#include "simulation/field/dice.hpp"
#include "simulation/field/world.hpp"

namespace rangeguard::tools::field {

/// A flight's ranges in the order of time, with the troubles of its radios.
class Radios {
 public:
  explicit Radios(const World& world);

  /// When the next link has its turn.
  int next_ms() const { return round_ms_ + links_[turn_].phase_ms; }
  /// Takes that turn. Some readings are dropped.
  std::optional<Sample> next();

 private:
  struct End {
    RobotId name = 0;  ///< in the ranges: a radio, or the body itself
    RobotId body = 0;
    Point offset{};
  };

  struct Link {
    End from;
    End to;
    int phase_ms = 0;
    int fresh_ms = 0;  ///< until then, a logger repeats `last`
    double bias = 0;   ///< m
    double blocked_from = never;
    double blocked_until = never;
    double detour = 0;  ///< m that a blocked path adds
    double last = 0;    ///< m; zero before the first reading
  };

  std::vector<End> ends_on(RobotId body) const;
  void join(RobotId a, RobotId b, double bias);
  bool repeats(const Link& link, int ms) const;
  double measure(const Link& link, int ms);

  const World& world_;
  Dice dice_;
  std::vector<Link> links_;  // by phase
  std::size_t turn_ = 0;
  int round_ms_ = 0;
  int period_ms_;
  double sigma_;        // m, before rounding to `step_`
  double dropped_ = 0;  // share of readings
  double wild_ = 0;     // share of readings
  double scale_ = 1;
  double step_ = 0;  // m
  double lobe_ = 0;  // m that an antenna adds toward its back
  bool hangs_both_ways_ = false;
};

}  // namespace rangeguard::tools::field
