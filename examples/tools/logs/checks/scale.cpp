#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "common/text.hpp"
#include "logs/checks/excerpt_checks.hpp"
#include "logs/rows/named_sample.hpp"

namespace rangeguard::tools {
namespace {

/// The scales of ranges that a monitor learns by itself.
constexpr double least_learned_scale = 0.8;
constexpr double most_learned_scale = 1.25;

/// Measured over expected, and the mistake that gives it.
struct ScaleMistake {
  double factor;
  const char* cure;
};

constexpr std::array<ScaleMistake, 9> length_mistakes = {{
    {1000, "They seem to be in millimetres: pass --range-unit mm."},
    {100, "They seem to be in centimetres: pass --range-unit cm."},
    {39.37, "They seem to be in inches: pass --range-unit in."},
    {3.281, "They seem to be in feet: pass --range-unit ft."},
    {0.001, "The positions seem to be in millimetres: pass --position-unit mm."},
    {0.01, "The positions seem to be in centimetres: pass --position-unit cm."},
    {0.3048, "The positions seem to be in feet: pass --position-unit ft."},
    {1.05e5, "The positions seem to be in degrees: name their columns lat, lon and alt."},
    {0.75e5, "The positions seem to be in degrees: name their columns lat, lon and alt."},
}};
constexpr ScaleMistake angle_mistake = {57.3, "They seem to be in degrees: pass --angle-unit deg."};

double ratio_of(const Probe& probe) {
  return probe.comparison.measured / probe.comparison.expected;
}

/// Wide enough for a radio's bias at short range.
bool is_scaled_by(const Probe& probe, double factor) {
  const double ratio = ratio_of(probe) / factor;
  return ratio > least_learned_scale && ratio < 1.3;
}

/// One robot spoofed far away makes all of its links look alike too.
bool hangs_on_one_robot(const std::vector<Probe>& probes) {
  const Sample& middle = probes[probes.size() / 2].sample;
  return std::any_of(middle.robots.begin(), middle.robots.begin() + robots_in(middle.kind),
                     [&](RobotId robot) {
                       return share_where(probes, [&](const Probe& probe) {
                                const auto first = probe.sample.robots.begin();
                                return std::count(first, first + robots_in(middle.kind), robot) > 0;
                              }) > 0.9;
                     });
}

/// The mean misfit at a scale, each capped at one so that spoofed robots' links weigh the same at every
/// scale.
double cost_of_scale(const std::vector<Probe>& probes, double scale) {
  double sum = 0;
  for (const Probe& probe : probes) {
    Comparison scaled = probe.comparison;
    scaled.measured /= scale;
    sum += std::min(scaled.misfit(), 1.0);
  }
  return sum / static_cast<double>(probes.size());
}

}  // namespace

double learnable_scale(const std::vector<Probe>& probes) {
  constexpr double step = 0.0025;
  constexpr double least_gain = 0.05;  // less is what noise, a bias or a lag can give
  double best = 1;
  double lowest = cost_of_scale(probes, 1) - least_gain;
  for (int i = 0; least_learned_scale + i * step <= most_learned_scale; ++i) {
    const double cost = cost_of_scale(probes, least_learned_scale + i * step);
    if (cost >= lowest) continue;
    lowest = cost;
    best = least_learned_scale + i * step;
  }
  return best;
}

std::optional<Finding> check_unit(const std::vector<Probe>& probes, double least_share) {
  const SampleKind kind = probes.front().sample.kind;
  if (kind == SampleKind::bearing) return std::nullopt;
  std::vector<ScaleMistake> mistakes = {angle_mistake};
  if (kind != SampleKind::angle) mistakes.assign(length_mistakes.begin(), length_mistakes.end());
  for (const ScaleMistake& mistake : mistakes) {
    const auto shows_it = [&](const Probe& probe) { return is_scaled_by(probe, mistake.factor); };
    if (share_where(probes, shows_it) < least_share) continue;
    const bool certain = mistake.factor > 10 || !hangs_on_one_robot(probes);
    return Finding{"The " + plural(kind) + " are about " + brief(mistake.factor) +
                       " times what the positions imply. " + mistake.cure,
                   certain};
  }
  return std::nullopt;
}

std::optional<Finding> check_odd_scale(const std::vector<Probe>& probes) {
  const auto fits = [](const Probe& probe, double scale) {
    const Comparison& comparison = probe.comparison;
    const double miss = std::abs(comparison.measured / scale - comparison.expected);
    return miss <= comparison.tolerance && miss <= 0.05 * comparison.expected;
  };
  std::vector<Probe> fitting;
  for (const Probe& candidate : probes) {
    const double scale = ratio_of(candidate);
    const auto fit_it = [&](const Probe& probe) { return fits(probe, scale); };
    if (std::count_if(probes.begin(), probes.end(), fit_it) <= static_cast<std::ptrdiff_t>(fitting.size()))
      continue;
    fitting.clear();
    std::copy_if(probes.begin(), probes.end(), std::back_inserter(fitting), fit_it);
  }
  std::vector<double> ratios;
  std::set<std::pair<RobotId, RobotId>> links;
  for (const Probe& probe : fitting) {
    ratios.push_back(ratio_of(probe));
    links.insert(std::minmax(probe.sample.robots[0], probe.sample.robots[1]));
  }
  const double scale = quantile(ratios, 0.5);
  const double share = static_cast<double>(fitting.size()) / static_cast<double>(probes.size());
  // One or two links fit some scale under any lasting spoof.
  if (share < 0.5 || links.size() < 3 || (scale >= least_learned_scale && scale <= most_learned_scale))
    return std::nullopt;
  return Finding{"The ranges are about " + brief(scale) + " times what the positions imply, and " +
                     percent(share) +
                     " of them would fit if divided by that. A monitor learns a scale only from 0.8 to 1.25: "
                     "calibrate the radios, or check the units.",
                 !hangs_on_one_robot(fitting)};
}

}  // namespace rangeguard::tools
