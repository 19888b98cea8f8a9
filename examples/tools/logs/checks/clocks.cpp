// Positions that are right, but for another moment.
#include <algorithm>
#include <cmath>

#include "common/text.hpp"
#include "logs/checks/candidates.hpp"
#include "logs/rows/named_sample.hpp"

namespace rangeguard::tools {
namespace {

constexpr double longest_lag = 60;                     // s
constexpr double coarse_step = 0.2, fine_step = 0.01;  // s

/// Whether half as much again fits worse. If robots stand still, any lag that reaches past a spoof cures it.
bool is_sharp(const Trial& trial, const Cure& cure, std::vector<Probe> probes) {
  constexpr double least_rise = 0.03;
  Cure farther = cure;
  farther.lag *= 1.5;
  const auto lost = [&](const Probe& probe) {
    return !compare(probe, cure, trial.excerpt()) || !compare(probe, farther, trial.excerpt());
  };
  probes.erase(std::remove_if(probes.begin(), probes.end(), lost), probes.end());
  return probes.empty() || trial.search_cost(probes, farther) > trial.search_cost(probes, cure) + least_rise;
}

/// Moves the lag to the best within `reach` seconds of it. Returns whether one stands out.
bool fit_lag(const Trial& trial, Cure& cure, double reach) {
  constexpr std::size_t coarse_probes = 60, fine_probes = 300, most_dips = 4;
  const std::vector<Probe> few = trial.probes_for(cure, coarse_probes);
  const std::vector<Probe> many = trial.probes_for(cure, fine_probes);
  const auto cost = [&](const std::vector<Probe>& probes, double lag) {
    cure.lag = lag;
    return std::pair(trial.search_cost(probes, cure), lag);
  };
  const double centre = cure.lag;
  const int steps = static_cast<int>(reach / coarse_step);
  std::vector<std::pair<double, double>> scan, dips;  // cost and lag
  for (int i = -steps; i <= steps; ++i) scan.push_back(cost(few, centre + i * coarse_step));
  for (std::size_t i = 0; i < scan.size(); ++i) {
    if ((i == 0 || scan[i] < scan[i - 1]) && (i + 1 == scan.size() || scan[i] < scan[i + 1]))
      dips.push_back(scan[i]);
  }
  std::sort(dips.begin(), dips.end());
  dips.resize(std::min(dips.size(), most_dips));
  for (auto& dip : dips) {
    dip = cost(many, dip.second);
    for (const double step : {8 * fine_step, 4 * fine_step, 2 * fine_step, fine_step})
      dip = std::min({dip, cost(many, dip.second - step), cost(many, dip.second + step)});
  }
  // The roundest lag that fits as well, since clocks often differ by whole seconds.
  constexpr double near_tie = 0.01;
  const auto [lowest, best] = *std::min_element(dips.begin(), dips.end());
  for (const double step : {1.0, 0.1, fine_step}) {
    if (cost(many, std::round(best / step) * step).first < lowest + near_tie) break;
  }
  return cure.lag != 0 && is_sharp(trial, cure, many);
}

/// The time from which the probes fit worse than before, by the most.
double onset_of_misfit(const Trial& trial) {
  std::vector<Probe> probes = trial.probes_for({}, 600);
  std::sort(probes.begin(), probes.end(),
            [](const Probe& a, const Probe& b) { return a.sample.time < b.sample.time; });
  constexpr double half_a_tolerance = 1.0 / 3;  // as a search cost
  const double mean = std::min(trial.search_cost(probes, trial.as_given()), half_a_tolerance);
  double sum = 0, lowest = 0, onset = trial.excerpt().start();
  for (const Probe& probe : probes) {
    if (sum < lowest) onset = probe.sample.time;
    lowest = std::min(lowest, sum);
    sum += trial.search_cost({probe}, trial.as_given()) - mean;
  }
  return onset;
}

/// The start and the length of the longest wait for a fix. Stamps that step ahead leave one as long as the
/// step, even in a file that has been sorted since. A spoofer's delay leaves none.
std::pair<double, double> longest_gap(const Excerpt::Track& track) {
  std::pair<double, double> gap = {0, 0};
  for (std::size_t i = 1; i < track.size(); ++i) {
    if (track[i].time - track[i - 1].time > gap.second)
      gap = {track[i - 1].time, track[i].time - track[i - 1].time};
  }
  return gap;
}

/// Whether the robots' first stamps are off by the lag too, which a spoofer's delay would not make them.
bool starts_off_by_lag(const Cure& cure, const Excerpt& excerpt) {
  std::vector<double> theirs, others;
  for (RobotId robot = 0; robot < excerpt.tracks().size(); ++robot) {
    const Excerpt::Track& track = excerpt.tracks()[robot];
    if (!track.empty()) (cure.applies_to(robot, excerpt) ? theirs : others).push_back(track.front().time);
  }
  return std::abs(quantile(theirs, 0.5) - quantile(others, 0.5) - cure.lag) < std::abs(cure.lag) / 4;
}

std::string ahead_or_behind(double lag) {
  return time_text(std::round(100 * std::abs(lag)) / 100) + (lag > 0 ? " s ahead" : " s behind");
}

Finding own_clock_finding(const Candidates& list, const Cure& cure) {
  const std::string kind = plural(list.trial.kind());
  Finding finding = {"The " + list.positions_of(cure) +
                     (cure.stamps_measurements ? ", and the " + kind + " that they measure," : "") +
                     " seem to be stamped " + ahead_or_behind(cure.lag) + ": with that undone, the " + kind +
                     " fit."};
  constexpr double leap_seconds = 18;  // since 2017
  if (std::abs(std::abs(cure.lag) - leap_seconds) < coarse_step)
    finding.text += " GPS time is 18 s ahead of UTC.";
  const bool surely_a_clock = starts_off_by_lag(cure, list.trial.excerpt());
  if (!surely_a_clock) finding.text += " A spoofer that replays an old signal would look the same.";
  if (!list.context.has_clock_offset_flag || cure.stamps_measurements) {
    finding.text += " Put all robots on one clock.";
    return finding;
  }
  finding.fatal = surely_a_clock;
  finding.text += surely_a_clock ? " Add" : " If it is the clock, add";
  for (const RobotId robot : cure.robots)
    finding.text += " --clock-offset " + printable(list.names[robot]) + "=" + time_text(cure.lag);
  finding.text += ".";
  return finding;
}

}  // namespace

void Candidates::add_clocks() {
  const Excerpt& excerpt = trial.excerpt();
  const double reach = std::min(longest_lag, 0.75 * excerpt.duration());
  const std::string other_clock =
      "The " + plural(trial.kind()) + " seem to be on another clock than the positions";
  const auto from_about = [](double time) { return "from about " + time_text(std::round(time)) + " s"; };

  Cure whole = trial.as_given();
  if (fit_lag(trial, whole, reach)) {
    all.push_back({whole,
                   {other_clock + ": they fit when moved by " + brief(whole.lag) + " s. Pass --time-offset " +
                        time_text(context.time_offset + whole.lag) + ".",
                    true},
                   1});
  }
  Cure slipped = trial.as_given();
  slipped.since = onset_of_misfit(trial);
  if (!chief_suspects().empty() && fit_lag(trial, slipped, reach / 2)) {
    all.push_back(
        {slipped,
         {other_clock + " " + from_about(slipped.since) + " on: they then fit when moved by " +
          brief(slipped.lag) + " s. A clock has stepped, or a spoofer replays an old signal to all."},
         2,
         3});
  }

  for (const RobotId robot : chief_suspects()) {
    Cure own = trial.as_given();
    own.robots = {robot};
    for (const bool stamps_measurements : {false, true}) {
      const int parameters = stamps_measurements ? 3 : 2;
      Cure cure = own;
      cure.stamps_measurements = stamps_measurements;
      if (!fit_lag(trial, cure, reach)) continue;
      all.push_back({cure, own_clock_finding(*this, cure), parameters, 2});
      cure = trial.shared(cure);
      // The clock of all the robots has been tried as that of the measurements.
      if (cure.robots.size() > 1 && cure.robots.size() < excerpt.robot_count() && fit_lag(trial, cure, 0))
        all.push_back({cure, own_clock_finding(*this, cure), parameters, 2});
    }
    std::tie(own.since, own.lag) = longest_gap(excerpt.tracks()[robot]);
    if (own.lag < 1 || !fit_lag(trial, own, 2 * coarse_step)) continue;
    all.push_back(
        {own,
         {"The " + positions_of(own) + " seem to be stamped " + ahead_or_behind(own.lag) + " " +
          from_about(own.since) + " on, where they have a gap as long. Its clock may have stepped."},
         2,
         2});
  }
}

}  // namespace rangeguard::tools
