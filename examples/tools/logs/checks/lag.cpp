// If distances stand still or repeat, a shift in time also cures a spoof, by reaching a moment before it. But
// then the link fitted at that moment, whereas a wrong clock is wrong at both. Each check asks that too.
#include <algorithm>
#include <cmath>
#include <utility>

#include "common/text.hpp"
#include "logs/checks/excerpt_checks.hpp"
#include "logs/rows/named_sample.hpp"

namespace rangeguard::tools {
namespace {

constexpr std::size_t fewest_probes = 30;

/// The mean misfit at a lag, each capped at one so that spoofed robots' links weigh the same at every lag.
double cost_of_lag(const std::vector<Sample>& probes, const CompareAtLag& compare, double lag,
                   std::size_t fewest) {
  double sum = 0;
  std::size_t count = 0;
  for (const Sample& probe : probes) {
    if (const auto comparison = compare(probe, lag)) {
      sum += std::min(comparison->misfit(), 1.0);
      ++count;
    }
  }
  return count < fewest ? 1 : sum / static_cast<double>(count);
}

/// The lag of up to `longest` seconds that fits best, and the probes that can be compared with and without
/// it.
struct LagTrial {
  LagTrial(const Excerpt& source, SampleKind kind, double longest)
      : excerpt(source), probes(source.probes(kind)) {
    const auto compare = [&](const Sample& probe, double at_lag) { return excerpt.compare(probe, at_lag); };
    lag = best_lag(probes, compare, std::min(longest, 0.75 * excerpt.duration()), fewest_probes);
    const auto incomparable = [&](const Sample& probe) {
      return !excerpt.compare(probe) || !excerpt.compare(probe, lag);
    };
    probes.erase(std::remove_if(probes.begin(), probes.end(), incomparable), probes.end());
    if (probes.size() < fewest_probes) probes.clear();
  }

  bool fits(const Sample& sample, double at_lag) const {
    const auto comparison = excerpt.compare(sample, at_lag);
    return comparison && comparison->agrees();
  }

  /// How much the lag lessens a misfit, in tolerances.
  double gain(const Sample& sample) const {
    const auto now = excerpt.compare(sample);
    const auto shifted = excerpt.compare(sample, lag);
    return now && shifted ? std::min(now->misfit(), 1.5) - std::min(shifted->misfit(), 1.5) : 0;
  }

  /// For each probe that passes a test, the same link's measurement at the moment that the lag moves it to.
  template <class Test>
  std::vector<Sample> counterparts(Test test) const {
    std::vector<Sample> found;
    for (const Sample& probe : probes) {
      const Sample* then = excerpt.on_same_link(probe, probe.time + lag);
      if (then != nullptr && then->time < probe.time + lag + 1 && excerpt.compare(*then) && test(probe))
        found.push_back(*then);
    }
    return found;
  }

  /// Whether the lag would mend the log. It does not if it spoils the opening, as when the misfits are an
  /// attack that began later, or if more measurements that fitted lose their positions than come to fit.
  bool mends(SampleKind kind) const {
    constexpr double noise = 0.05;  // tolerances
    std::vector<Sample> opening = probes;
    std::sort(opening.begin(), opening.end(),
              [](const Sample& a, const Sample& b) { return a.time < b.time; });
    opening.resize(opening.size() / 5);
    double opening_gain = 0;
    for (const Sample& probe : opening) opening_gain += gain(probe) + noise;
    const std::vector<Sample> all = excerpt.probes(kind);
    const auto share_at = [&](double at_lag) {
      return share_where(all, [&](const Sample& probe) { return fits(probe, at_lag); });
    };
    return opening_gain > 0 && share_at(lag) > share_at(0) - noise;
  }

  std::string cure(double time_offset) const {
    return "Pass --time-offset " + time_text(time_offset + lag) + ".";
  }

  const Excerpt& excerpt;
  std::vector<Sample> probes;
  double lag = 0;
};

}  // namespace

double best_lag(const std::vector<Sample>& probes, const CompareAtLag& compare, double longest,
                std::size_t fewest) {
  constexpr double coarse_step = 0.2, fine_step = 0.01;  // s
  constexpr std::size_t most_dips = 6;
  const auto cost = [&](double lag) { return cost_of_lag(probes, compare, lag, fewest); };
  const int steps = static_cast<int>(longest / coarse_step);
  std::vector<std::pair<double, double>> dips;  // cost and lag
  double before = 2, here = cost(-steps * coarse_step);
  for (int i = -steps; i <= steps; ++i) {
    const double after = i < steps ? cost((i + 1) * coarse_step) : 2;
    if (here < before && here <= after) dips.emplace_back(here, i * coarse_step);
    before = std::exchange(here, after);
  }
  std::sort(dips.begin(), dips.end());
  dips.resize(std::min(dips.size(), most_dips));
  for (auto& dip : dips) {
    const double centre = dip.second;
    for (int i = -12; i <= 12; ++i)
      dip = std::min(dip, {cost(centre + i * fine_step), centre + i * fine_step});
  }
  // Robots that circle fit again after each lap, so the shortest lag wins a near tie.
  constexpr double near_tie = 0.03;
  const auto lowest = std::min_element(dips.begin(), dips.end());
  double best = lowest->second;
  for (const auto& [its_cost, lag] : dips) {
    if (its_cost < lowest->first + near_tie && std::abs(lag) < std::abs(best)) best = lag;
  }
  return lowest->first < cost(0) ? best : 0;
}

std::optional<Finding> check_gross_lag(const Excerpt& excerpt, SampleKind kind, double time_offset) {
  const LagTrial trial(excerpt, kind, 60);
  const auto fits_now = [&](const Sample& sample) { return trial.fits(sample, 0); };
  const auto fits_shifted = [&](const Sample& sample) { return trial.fits(sample, trial.lag); };
  const double now = share_where(trial.probes, fits_now);
  const double shifted = share_where(trial.probes, fits_shifted);
  // On a small team's few links, some lag or other cures part of any spoof, so there it must cure nearly all.
  const auto robots = std::count_if(excerpt.tracks().begin(), excerpt.tracks().end(),
                                    [](const Excerpt::Track& track) { return !track.empty(); });
  if (shifted < (robots <= 3 ? 0.9 : 0.35) || shifted - now < 0.1) return std::nullopt;
  const auto then =
      trial.counterparts([&](const Sample& probe) { return !fits_now(probe) && fits_shifted(probe); });
  if (then.size() < 10 ? now > 0.3 : share_where(then, fits_now) > 0.7) return std::nullopt;
  if (!trial.mends(kind)) return std::nullopt;
  return Finding{"The " + plural(kind) + " seem to be on another clock than the positions: " + percent(now) +
                     " of them fit as stamped, and " + percent(shifted) + " when moved by " +
                     brief(trial.lag) + " s. " + trial.cure(time_offset),
                 true};
}

std::optional<Finding> check_slight_lag(const Excerpt& excerpt, SampleKind kind, double time_offset) {
  constexpr double longest = 5;  // s
  const LagTrial trial(excerpt, kind, longest);
  if (std::abs(trial.lag) > 0.9 * longest) return std::nullopt;  // a slow drag fits ever better further back
  const auto helped = [&](const Sample& sample) { return trial.gain(sample) > 0.4; };
  const double better = share_where(trial.probes, helped);
  const double worse =
      share_where(trial.probes, [&](const Sample& probe) { return trial.gain(probe) < -0.4; });
  if (better < 0.05 || better < 2 * worse || !trial.mends(kind)) return std::nullopt;
  const auto cured = [&](const Sample& sample) { return helped(sample) && trial.fits(sample, trial.lag); };
  if (share_where(trial.probes, cured) < 0.8 * better) return std::nullopt;
  if (share_where(trial.counterparts(helped), helped) < 0.25) return std::nullopt;
  return Finding{"The " + plural(kind) + " fit the positions better when moved by " + brief(trial.lag) +
                 " s, so their clocks may differ and fast robots may be blamed for it. " +
                 trial.cure(time_offset)};
}

}  // namespace rangeguard::tools
