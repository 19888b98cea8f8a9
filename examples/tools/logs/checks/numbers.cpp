// Mistakes in how the numbers are written: their unit, and their resolution.
#include <algorithm>
#include <array>
#include <cmath>

#include "common/text.hpp"
#include "logs/checks/candidates.hpp"
#include "logs/checks/tracks.hpp"
#include "logs/rows/named_sample.hpp"

namespace rangeguard::tools {
namespace {

struct KnownUnit {
  double metres;
  const char* name;
  const char* flag;
};

constexpr std::array<KnownUnit, 4> known_units = {{{0.001, "millimetres", "mm"},
                                                   {0.01, "centimetres", "cm"},
                                                   {0.0254, "inches", "in"},
                                                   {0.3048, "feet", "ft"}}};
constexpr double radians_in_a_degree = 0.017453292519943295;
constexpr double metres_in_a_degree = 111'200;

/// One robot spoofed far away makes all of its links look alike too.
bool hangs_on_one_robot(const std::vector<Probe>& probes) {
  const Sample& first = probes.front().sample;
  return std::any_of(first.robots.begin(), first.robots.begin() + robots_in(first.kind), [&](RobotId robot) {
    return std::all_of(probes.begin(), probes.end(), [&](const Probe& probe) { return probe.names(robot); });
  });
}

/// The middle of the tightest quarter of the ratios of measured to expected, which spoofed robots' links
/// miss.
double commonest_ratio(const std::vector<Probe>& probes, const Excerpt& excerpt) {
  std::vector<double> ratios;
  for (const Probe& probe : probes) {
    const std::optional<Comparison> range = compare(probe, Cure(), excerpt);
    if (range && range->expected > 0) ratios.push_back(range->measured / range->expected);
  }
  std::sort(ratios.begin(), ratios.end());
  const std::size_t width = ratios.size() / 4;
  std::size_t best = 0;
  for (std::size_t i = 0; i + width < ratios.size(); ++i) {
    if (ratios[i + width] / ratios[i] < ratios[best + width] / ratios[best]) best = i;
  }
  return ratios.empty() ? 1 : ratios[best + width / 2];
}

Cure with_units(double unit, const Point& stretch) {
  Cure cure;
  cure.unit = unit;
  cure.stretch = stretch;
  return cure;
}

}  // namespace

void Candidates::add_units() {
  const std::vector<Probe> probes = trial.probes_for({}, 300);
  if (trial.kind() == SampleKind::bearing || probes.empty()) return;
  const std::string measurements = "The " + plural(trial.kind());
  if (trial.kind() == SampleKind::angle) {
    all.push_back({with_units(radians_in_a_degree, {1, 1, 1}),
                   {measurements + " seem to be in degrees: pass --angle-unit deg.", true}});
    return;
  }
  const bool team_wide = !hangs_on_one_robot(probes);
  const auto about = [&](double ratio) {
    return measurements + " are about " + brief(ratio) + " times what the positions imply";
  };
  for (const auto& [metres, name, flag] : known_units) {
    const std::string seem = std::string(" seem to be in ") + name;
    all.push_back({with_units(metres, {1, 1, 1}),
                   {about(1 / metres) + ". They" + seem + ": pass --range-unit " + flag + ".",
                    team_wide || metres < 0.1}});
    if (context.geodetic) continue;
    all.push_back(
        {with_units(1, {metres, metres, metres}),
         {about(metres) + ". The positions" + seem + ": pass --position-unit " + flag + ".", team_wide}});
  }

  const Excerpt::Track& track = trial.excerpt().tracks()[trial.suspects().front()];
  for (const std::size_t north : {0U, 1U}) {
    if (track.empty() || context.geodetic) break;
    Point stretch = {metres_in_a_degree, metres_in_a_degree, 1};
    stretch[1 - north] *= std::cos(track.front().point[north] * radians_in_a_degree);
    all.push_back({with_units(1, stretch),
                   {"The positions seem to be in degrees: name their columns lat, lon and alt.", true}});
  }

  const double ratio = trial.kind() == SampleKind::range ? commonest_ratio(probes, trial.excerpt()) : 1;
  if (ratio >= least_learned_scale && ratio <= most_learned_scale) return;
  const double rounded = ratio > 0.2 ? std::round(100 * ratio) / 100 : ratio;
  // Either side could be the wrong one. Enlarging the smaller never makes the misfits look small.
  all.push_back({ratio < 1 ? with_units(1 / ratio, {1, 1, 1}) : with_units(1, {ratio, ratio, ratio}),
                 {about(rounded) + ". A monitor learns a scale only from " + brief(least_learned_scale) +
                      " to " + brief(most_learned_scale) + ": calibrate the radios, or check the units.",
                  team_wide},
                 1,
                 3});
}

void Candidates::add_rounding() {
  Cure cure;
  cure.steps = grid_steps(trial.excerpt());
  std::vector<std::string> steps;
  for (std::size_t axis = 0; axis < cure.steps.size(); ++axis) {
    const std::array<const char*, 3> world = {" east", " north", " up"}, local = {" in x", " in y", " in z"};
    if (cure.steps[axis] > 0)
      steps.push_back(brief(cure.steps[axis]) + " m" + (context.geodetic ? world : local)[axis]);
  }
  if (steps.empty()) return;
  const double coarsest = *std::max_element(cure.steps.begin(), cure.steps.end());
  const double sigma = std::hypot(trial.excerpt().options().position_sigma, coarsest / std::sqrt(12.0));
  all.push_back(
      {cure,
       {"The positions come in steps of " + listed(steps) +
            ", which explains their misfit. They seem to have passed through a 32-bit float, or to be "
            "written with too few digits. Log them in full, or pass --position-sigma " +
            brief(sigma) + " and an --alert-limit of at least " + brief(7 * sigma) + ".",
        false, false, sigma}});
}

}  // namespace rangeguard::tools
