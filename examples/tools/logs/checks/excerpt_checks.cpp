#include "logs/checks/excerpt_checks.hpp"

#include <cmath>

#include "common/text.hpp"
#include "logs/rows/named_sample.hpp"

namespace rangeguard::tools {
namespace {

/// Robots that start on one spot at the origin, although their first ranges set them apart.
std::optional<Finding> check_own_frames(const Excerpt& excerpt, const std::vector<Probe>& probes) {
  if (probes.front().sample.kind != SampleKind::range) return std::nullopt;
  const double share = share_where(probes, [&](const Probe& probe) {
    const double range = excerpt.on_same_link(probe.sample, excerpt.start())->value[0];
    const auto starts_at_origin = [&](RobotId robot) {
      if (robot >= excerpt.tracks().size() || excerpt.tracks()[robot].empty()) return false;  // an anchor
      const Point& start = excerpt.tracks()[robot].front().point;
      return std::hypot(start[0], start[1]) < std::min(range / 4, 2 * probe.comparison.tolerance);
    };
    return starts_at_origin(probe.sample.robots[0]) && starts_at_origin(probe.sample.robots[1]);
  });
  if (share < 0.5) return std::nullopt;
  return Finding{
      "The robots all start at the origin although their ranges set them apart, so each seems to report "
      "in its own frame, as odometry does, or to have no fix. Positions must be in one shared frame.",
      true};
}

std::vector<Probe> comparable_probes(const Excerpt& excerpt, SampleKind kind) {
  std::vector<Probe> probes;
  for (const Sample& sample : excerpt.probes(kind)) {
    if (const auto comparison = excerpt.compare(sample)) probes.push_back({sample, *comparison});
  }
  return probes;
}

double share_agreeing(const std::vector<Probe>& probes) {
  return share_where(probes, [](const Probe& probe) { return probe.comparison.agrees(); });
}

std::optional<Finding> check_kind(Excerpt& excerpt, SampleKind kind, const RobotNames& names,
                                  double time_offset, const std::string& unmatched) {
  const std::vector<Probe> probes = comparable_probes(excerpt, kind);
  if (probes.size() < 3) return std::nullopt;
  // With two robots in five spoofed, a third of the links still agree.
  constexpr double hopeless_share = 0.15;
  const double agreeing_as_given = share_agreeing(probes);
  std::optional<Finding> finding;
  if (agreeing_as_given < hopeless_share) finding = check_unit(probes, 0.6);
  if (!finding && agreeing_as_given < 0.5) finding = check_own_frames(excerpt, probes);
  if (!finding && agreeing_as_given < hopeless_share) finding = check_unit(probes, 0.3);
  if (!finding && agreeing_as_given < 0.9 && kind == SampleKind::range) finding = check_odd_scale(probes);

  // A scale is taken out first, or a shift in time would pass for its cure.
  if (kind == SampleKind::range) excerpt.set_range_scale(learnable_scale(probes));
  const double agreeing = share_agreeing(comparable_probes(excerpt, kind));
  const bool hopeless = agreeing < hopeless_share;
  if (!finding && agreeing <= 0.9) finding = check_gross_lag(excerpt, kind, time_offset);
  if (finding) return finding;
  const auto fits_closely = [](const Probe& probe) { return probe.comparison.misfit() < 0.4; };
  if (share_where(probes, fits_closely) < 0.96) finding = check_slight_lag(excerpt, kind, time_offset);
  // A lag of the whole log looks like one of each robot, but it is there from the start.
  const double earliest = excerpt.start() + (finding ? excerpt.duration() / 5 : 0);
  if (auto own = kind == SampleKind::range ? check_robot_lags(excerpt, names, earliest) : std::nullopt)
    return own;
  if (finding) return finding;

  const std::string few = "Only " + percent(agreeing) + " of the " + plural(kind) + " fit the positions";
  if (agreeing < 0.3 && !unmatched.empty()) {
    return Finding{
        few + ", and the robot names do not match: " + unmatched + ". Are they numbered differently?", true};
  }
  if (!hopeless) return std::nullopt;
  return Finding{few +
                 ". Unless most robots are spoofed, check that both have the same robot names, clock, frame "
                 "and units, and that the sigmas are in metres and large enough."};
}

/// Positions too far apart in time to be carried forward to the measurements between them.
std::optional<Finding> check_pace(const Excerpt& excerpt) {
  std::vector<double> intervals;
  std::vector<double> strides;
  std::vector<double> surprises;  // how far each position is from where the two before it pointed
  for (const Excerpt::Track& track : excerpt.tracks()) {
    for (std::size_t i = 1; i < track.size(); ++i) {
      const double interval = track[i].time - track[i - 1].time;
      if (interval > 0) intervals.push_back(interval);
      strides.push_back(distance_between(track[i - 1].point, track[i].point));
      if (i < 2 || track[i - 1].time == track[i - 2].time) continue;
      const double steps = interval / (track[i - 1].time - track[i - 2].time);
      Point ahead = track[i - 1].point;
      for (std::size_t axis = 0; axis < ahead.size(); ++axis)
        ahead[axis] += steps * (ahead[axis] - track[i - 2].point[axis]);
      surprises.push_back(distance_between(ahead, track[i].point));
    }
  }
  const Options& options = excerpt.options();
  const double interval = quantile(intervals, 0.5);
  const std::string pace = "Positions come only every " + brief(interval) + " s";
  if (interval > options.max_age) {
    return Finding{pace + ", and are stale after " + brief(options.max_age) +
                       " s. If times are not in seconds, pass --time-unit.",
                   interval >= options.forget_after};
  }
  const std::string cure =
      " Verdicts between positions may be wrong: log them faster, or raise --alert-limit.";
  const double surprise = quantile(surprises, 0.75);
  // Noise alone puts that quantile at five sigmas.
  if (interval > 0.15 && surprise > options.alert_limit / 2 + 5 * options.position_sigma) {
    return Finding{pace + ", too slowly for robots that stray " + brief(surprise) +
                   " m from a straight course in that time." + cure};
  }
  // Even on a straight course, a robot has no velocity to carry it forward until its second position.
  const double stride = quantile(strides, 0.75);
  if (interval > 2.5 * options.persistence && stride > 3 * options.alert_limit) {
    return Finding{pace + ", too slowly for robots that move " + brief(stride) + " m in that time." + cure};
  }
  return std::nullopt;
}

}  // namespace

Findings check_excerpt(Excerpt& excerpt, const RobotNames& names, double time_offset,
                       const std::string& unmatched) {
  excerpt.close();
  Findings findings;
  if (const auto finding = check_pace(excerpt)) findings.push_back(*finding);
  for (const SampleKind kind : measurement_kinds) {
    if (const auto finding = check_kind(excerpt, kind, names, time_offset, unmatched))
      findings.push_back(*finding);
  }
  return findings;
}

}  // namespace rangeguard::tools
