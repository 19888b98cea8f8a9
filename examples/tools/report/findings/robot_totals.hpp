// What became of one robot or anchor over a run.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "common/epoch.hpp"
#include "common/monitors.hpp"
#include "report/findings/spells.hpp"

namespace rangeguard::tools {

/// The row's reason, or `no_fix` for an unverified row that has no position at all.
Reason reason_of(const RobotRow& row);

/// Epochs, by the reason for their verdicts.
struct ReasonCounts {
  void add(Reason reason, std::uint64_t count = 1) { epochs.at(static_cast<std::size_t>(reason)) += count; }
  std::uint64_t operator[](Reason reason) const { return epochs.at(static_cast<std::size_t>(reason)); }
  /// `none` if nothing was counted.
  Reason commonest() const;

  std::array<std::uint64_t, all_reasons.size()> epochs{};
};

/// When a robot's positions came.
struct Cadence {
  void add(double time);
  /// The longest wait for a position that is not yet a lost fix, s.
  double patience(const Options& options) const;

  double last = 0;
  double interval = 0;  ///< s, the usual one; zero until there are two positions
  std::uint64_t count = 0;
};

/// The times at which a robot that had had a fix was without one for longer than its cadence explains. Each
/// begins at its last fix.
struct Outages {
  std::uint64_t count = 0;
  double first_from = 0;
  std::optional<double> first_to;
  std::optional<double> open_since;
  std::uint64_t epochs = 0;
  std::uint64_t located_epochs = 0;  ///< with a bound within `useful_bound`
  double bound_sum = 0;              ///< m, over those

  static constexpr double useful_bound = 3;  ///< alert limits
};

struct RobotTotals {
  /// `epoch` is its number, and `fixes` is empty if the robot's positions are not known.
  void add(const RobotRow& row, std::uint64_t epoch, double time, const Cadence& fixes,
           const MonitorSettings& settings);
  /// Takes an epoch in which it has no fix, or no row at all.
  void add_absence(double time, const Cadence& fixes, const Options& options);

  std::uint64_t epochs = 0;
  std::uint64_t unverified_epochs = 0;
  ReasonCounts reasons;  ///< of its unverified epochs
  /// Sized by the error only while that was placed and past the limit, since an alarm outlasts its error.
  Spells faulty;
  std::uint64_t unplaced_epochs = 0;  ///< faulty, with no bound
  double worst_error = 0;             ///< m, the largest of those sizes; zero without any
  double worst_time = 0;
  Spells stuck;
  Outages outages;
  double range_bias = 0;  ///< when it was last healthy

  double last_seen = 0;
  std::optional<double> last_with_fix;  ///< of its epochs
  Status last_status = Status::unverified;
  Reason last_reason = Reason::none;
};

}  // namespace rangeguard::tools
