#include "logs/checks/excerpt_checks.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "logs/checks/candidates.hpp"
#include "logs/checks/tracks.hpp"
#include "logs/rows/named_sample.hpp"

namespace rangeguard::tools {
namespace {

std::optional<Finding> likeliest_mistake(const Trial& trial, const RobotNames& names,
                                         const LogContext& context) {
  if (trial.suspects().empty()) return std::nullopt;
  Candidates candidates{trial, names, context};
  candidates.add_units();
  candidates.add_clocks();
  if (trial.kind() == SampleKind::range) {
    candidates.add_frames();
    candidates.add_rounding();
  }
  return trial.best_of(candidates.all);
}

/// For a log that fits far worse than under any spoof of a minority, and that nothing mends.
std::optional<Finding> unexplained_misfit(const Trial& trial, const std::string& unmatched) {
  // With two robots in five spoofed, a third of the links still fit.
  constexpr double few = 0.3, hardly_any = 0.15;
  const double share = trial.share_fitting().value_or(1);
  const std::string text =
      "Only " + percent(share) + " of the " + plural(trial.kind()) + " fit the positions";
  if (share < few && !unmatched.empty()) {
    return Finding{
        text + ", and the robot names do not match: " + unmatched + ". Are they numbered differently?", true};
  }
  if (share >= hardly_any) return std::nullopt;
  return Finding{text +
                 ". Unless most robots are spoofed, check that both have the same robot names, clock, frame "
                 "and units, and that the sigmas are in metres and large enough."};
}

}  // namespace

std::vector<RobotId> Candidates::chief_suspects() const {
  constexpr std::size_t most = 3;
  std::vector<RobotId> robots = trial.suspects();
  const bool alone = trial.excerpt().robot_count() < 2;
  robots.resize(alone ? 0 : std::min(robots.size(), most));  // a lone robot's mistake is the whole log's
  return robots;
}

std::string Candidates::positions_of(const Cure& cure) const {
  std::vector<std::string> whose;
  whose.reserve(cure.robots.size());
  for (const RobotId robot : cure.robots) whose.push_back(names[robot]);
  return whose.empty() ? "positions" : "positions of " + listed(whose);
}

Findings check_excerpt(Excerpt& excerpt, const RobotNames& names, const LogContext& context) {
  excerpt.close();
  Findings findings;
  if (const auto finding = check_pace(excerpt)) findings.push_back(*finding);
  const std::vector<RobotId> doubled = robots_with_two_tracks(excerpt);
  if (!doubled.empty()) findings.push_back(two_tracks_finding(doubled, names));
  for (const SampleKind kind : measurement_kinds) {
    const Trial trial(excerpt, kind, doubled);
    std::optional<Finding> finding = likeliest_mistake(trial, names, context);
    if (!finding) finding = unexplained_misfit(trial, context.unmatched);
    if (finding) findings.push_back(*finding);
  }
  return findings;
}

}  // namespace rangeguard::tools
