// The alert limit that a flight's own formation would support.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "common/monitors.hpp"
#include "report/heard_links.hpp"

namespace rangeguard::tools {

/// Keeps the formation at a few moments of a flight, to put them to `check_formation` if that is called for.
class FormationSurvey {
 public:
  explicit FormationSurvey(const MonitorSettings& settings) : settings_(settings), links_(settings.rig) {}

  void add(const Sample& sample);
  /// `done` is the share of the flight that has passed.
  void add(const Epoch& epoch, double done);

  /// A sentence or two. Empty if few verdicts were unverified, or if the check does not describe this flight:
  /// it knows only the default method, and only ranges.
  std::string advice() const;

 private:
  struct Moment {
    FormationPlan plan;
    Options options;
    std::size_t judged = 0;  ///< so many of its robots, the first; the rest are there as their neighbours
  };

  void keep(const Epoch& epoch);
  Options options_at(const Epoch& epoch) const;

  MonitorSettings settings_;
  HeardLinks links_;
  std::map<RobotId, Accuracy> stated_;
  std::vector<Moment> moments_;
  int moments_passed_ = 0;
  std::uint64_t verdicts_ = 0;
  std::uint64_t unverified_ = 0;
  bool only_ranges_ = true;
};

}  // namespace rangeguard::tools
