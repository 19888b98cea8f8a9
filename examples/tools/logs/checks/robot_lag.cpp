// One robot whose positions are right, but for another moment.
#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "common/text.hpp"
#include "logs/checks/excerpt_checks.hpp"

namespace rangeguard::tools {
namespace {

constexpr std::size_t fewest_misfits = 20;

/// In words, or empty.
std::string lag_of_robot(const Excerpt& excerpt, RobotId robot, const std::vector<Sample>& misfits,
                         const std::string& name, double earliest) {
  constexpr double longest = 30;  // s
  std::vector<double> times;
  times.reserve(misfits.size());
  for (const Sample& sample : misfits) times.push_back(sample.time);
  const double onset = quantile(times, 0.02);
  if (onset < earliest) return "";
  // Any spoof is cured by a shift that reaches back to before it began, so only positions since then count.
  const auto compare = [&](const Sample& sample, double lag) {
    return sample.time + lag < onset ? std::nullopt : excerpt.compare(sample, lag, robot);
  };
  const double lag =
      best_lag(misfits, compare, std::min(longest, 0.5 * excerpt.duration()), misfits.size() / 2);
  std::size_t compared = 0;
  std::size_t mended = 0;
  std::set<std::pair<RobotId, RobotId>> links;
  for (const Sample& sample : misfits) {
    const std::optional<Comparison> comparison = compare(sample, lag);
    compared += comparison ? 1U : 0U;
    if (!comparison || comparison->misfit() > 0.5) continue;
    ++mended;
    links.insert(std::minmax(sample.robots[0], sample.robots[1]));
  }
  if (2 * compared < misfits.size() || 10 * mended < 9 * compared || links.size() < 2) return "";
  return "From about " + time_text(std::round(onset)) + " s, the positions of " + printable(name) +
         " would fit the ranges " + brief(std::round(10 * std::abs(lag)) / 10) + " s " +
         (lag > 0 ? "earlier" : "later") + ". ";
}

}  // namespace

std::optional<Finding> check_robot_lags(const Excerpt& excerpt, const RobotNames& names, double earliest) {
  constexpr std::size_t most_probes = 3000;
  constexpr std::size_t most_misfits = 150;
  constexpr std::size_t most_robots = 3;
  if (excerpt.tracks().size() < 2) return std::nullopt;  // a lone robot's lag is that of the whole log
  std::map<RobotId, std::vector<Sample>> misfits;
  for (const Sample& sample : excerpt.probes(SampleKind::range, most_probes)) {
    const std::optional<Comparison> comparison = excerpt.compare(sample);
    if (!comparison || comparison->agrees()) continue;
    for (const RobotId robot : {sample.robots[0], sample.robots[1]}) misfits[robot].push_back(sample);
  }
  std::string text;
  for (std::size_t tried = 0; tried < most_robots && !misfits.empty(); ++tried) {
    const auto worst = std::max_element(misfits.begin(), misfits.end(), [](const auto& a, const auto& b) {
      return a.second.size() < b.second.size();
    });
    if (worst->second.size() < fewest_misfits) break;
    worst->second.resize(std::min(worst->second.size(), most_misfits));
    text += lag_of_robot(excerpt, worst->first, worst->second, names[worst->first], earliest);
    misfits.erase(worst);
  }
  if (text.empty()) return std::nullopt;
  return Finding{text +
                 "A clock may be off or may have stepped, or a spoofer may be replaying an old signal."};
}

}  // namespace rangeguard::tools
