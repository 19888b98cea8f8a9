// Replay's checks of units, frames and clocks, on samples as they come.
#pragma once

#include <cstddef>
#include <future>
#include <limits>
#include <optional>
#include <vector>

#include "live/node/intake.hpp"
#include "logs/checks/excerpt_checks.hpp"

namespace rangeguard::tools {

/// A mistake that is there from the start, and for which replay would refuse a log, withholds the verdicts
/// for as long as the ranges do not fit. One that appears later could be an attack, and only gets a warning.
class Inspector {
 public:
  Inspector(const NodeFlags& flags, const RobotNames& names, const Intake& intake, Warnings& warnings);

  /// Takes one epoch's samples.
  void add(const std::vector<Sample>& samples, double time);
  bool withholds() const { return mistaken_ && !forced_; }

 private:
  void check_opening(double age);
  void start_later_check();
  void heed_later_check();
  std::string unmatched_names() const;
  LogContext context() const { return {time_offset_, false, intake_.geodetic()}; }

  const RobotNames& names_;
  const Intake& intake_;
  Warnings& warnings_;
  double time_offset_;
  bool forced_;
  Excerpt excerpt_;
  std::optional<double> first_time_;
  double last_time_ = -std::numeric_limits<double>::infinity();
  std::optional<double> start_;  ///< of the excerpt, once there is a range to check
  std::future<Findings> later_check_;
  std::size_t opening_checks_ = 0;
  bool has_fitted_ = false;
  bool mistaken_ = false;
  bool warned_ = false;
  bool named_strangers_ = false;
};

}  // namespace rangeguard::tools
