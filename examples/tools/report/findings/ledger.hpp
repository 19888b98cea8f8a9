// Totals for each robot, anchor and suspect link. They count every epoch, however the plots are thinned.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string_view>
#include <tuple>

#include "report/findings/robot_totals.hpp"

namespace rangeguard::tools {

struct LinkTotals {
  /// The mean size of the excess, with the sign that prevails.
  double excess() const { return std::copysign(size_sum, excess_sum) / static_cast<double>(epochs); }
  /// Whether it read long at times and short at others.
  bool errs_both_ways() const { return std::abs(excess_sum) < 0.8 * size_sum; }

  std::uint64_t epochs = 0;
  double first = 0;
  double last = 0;
  double excess_sum = 0;
  double size_sum = 0;
};

struct Ledger {
  using LinkKey = std::tuple<std::string_view, RobotId, RobotId>;  ///< sensor, from, to

  /// Past this many suspect links, the half that were suspect for the fewest epochs are forgotten.
  static constexpr std::size_t max_links = 20000;

  /// The epochs in which ranges scattered well above their stated sigma.
  struct Scatter {
    static constexpr double least = 1.5;  ///< stated sigmas
    std::uint64_t epochs = 0;
    double sum = 0;  ///< m
  };

  /// Positions tell when a fix was lost more closely than verdicts do. Other samples are ignored.
  void add(const Sample& sample);
  void add(const Epoch& epoch);
  void forget_before(double time);

  MonitorSettings settings{};
  std::uint64_t epochs = 0;
  std::uint64_t alarm_epochs = 0;
  std::uint64_t verdicts = 0;
  std::uint64_t healthy_verdicts = 0;
  Spells unexplained{};  ///< an alarm, with no robot or anchor named
  Spells no_majority{};
  double first_time = 0;
  double last_time = 0;
  double period = 0;  ///< s, the usual time between epochs; zero until there are two
  // These three are of the last epoch that had robots.
  double range_bias = 0;
  double range_scale = 1;
  double range_sigma = 0;
  std::optional<double> first_cleared{};  ///< when a robot was first healthy
  double radios_scale = 1;                ///< differs from `range_scale` if the claims have changed in size
  Scatter wide_scatter{};
  SetAside set_aside{};
  std::map<RobotId, Cadence> fixes{};
  std::map<RobotId, RobotTotals> robots{};
  std::map<RobotId, RobotTotals> anchors{};
  std::map<LinkKey, LinkTotals> links{};
};

}  // namespace rangeguard::tools
