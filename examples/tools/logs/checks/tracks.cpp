#include "logs/checks/tracks.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/text.hpp"

namespace rangeguard::tools {
namespace {

/// The slower of two sources shows as lone fixes, far from the two around them and near to the last such.
/// A fix that is spoofed by turns stays away for longer, and glitches do not follow a course.
bool has_two_courses(const Excerpt::Track& track, double apart) {
  constexpr std::size_t fewest = 10, rarest = 20;  // one fix in so many
  std::size_t count = 0;
  std::optional<std::size_t> first, last;
  for (std::size_t i = 1; i + 1 < track.size(); ++i) {
    const double jump = distance_between(track[i - 1].point, track[i].point);
    if (jump < apart || 3 * distance_between(track[i - 1].point, track[i + 1].point) > jump) continue;
    if (last && 3 * distance_between(track[*last].point, track[i].point) < jump) ++count;
    first = first.value_or(i);
    last = i++;
  }
  return count >= fewest && count * rarest >= *last - *first;
}

double grid_step(std::vector<double> values) {
  constexpr double same = 0.03;  // m; seven decimals of a degree and the Earth's curve blur a grid so much
  constexpr std::size_t fewest_gaps = 3;
  std::sort(values.begin(), values.end());
  std::vector<double> gaps;
  for (std::size_t line = 0, i = 1; i < values.size(); ++i) {
    if (values[i] - values[line] > same) gaps.push_back(values[i] - values[std::exchange(line, i)]);
  }
  if (gaps.size() < fewest_gaps) return 0;
  const double step = quantile(gaps, 0.25);
  const auto whole = std::count_if(gaps.begin(), gaps.end(), [&](double gap) {
    return std::abs(std::remainder(gap, step)) < std::min(step / 5, same * (1 + gap / step));
  });
  return step > 3 * same && 10 * static_cast<std::size_t>(whole) >= 9 * gaps.size() ? step : 0;
}

}  // namespace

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
  const double stride = quantile(strides, 0.75);
  // Milliseconds that are read as seconds make 30 m/s look like this. A source that is only slow goes
  // farther.
  constexpr double crawl = 0.03;  // m/s
  if (interval >= options.forget_after && stride < crawl * interval)
    return Finding{pace + ". If times are not in seconds, pass --time-unit.", true};
  const std::string cure =
      " Verdicts between positions may be wrong: log them faster, or raise --alert-limit.";
  const double surprise = quantile(surprises, 0.75);
  // Noise alone puts that quantile at five sigmas.
  if (interval > 0.15 && surprise > options.alert_limit / 2 + 5 * options.position_sigma) {
    return Finding{pace + ", too slowly for robots that stray " + brief(surprise) +
                   " m from a straight course in that time." + cure};
  }
  // Even on a straight course, a robot has no velocity to carry it forward until its second position.
  if (interval > 2.5 * options.persistence && stride > 3 * options.alert_limit) {
    return Finding{pace + ", too slowly for robots that move " + brief(stride) + " m in that time." + cure};
  }
  return std::nullopt;
}

std::vector<RobotId> robots_with_two_tracks(const Excerpt& excerpt) {
  const Options& options = excerpt.options();
  const double apart = std::max(options.alert_limit, 6 * options.position_sigma);
  std::vector<RobotId> robots;
  for (RobotId robot = 0; robot < excerpt.tracks().size(); ++robot) {
    const Excerpt::Track& track = excerpt.tracks()[robot];
    // A rounded position flickers between two neighbours on its grid.
    if (has_two_courses(track, apart) &&
        has_two_courses(track, apart + distance_between(grid_steps(excerpt), {})))
      robots.push_back(robot);
  }
  return robots;
}

Finding two_tracks_finding(const std::vector<RobotId>& robots, const RobotNames& names) {
  std::vector<std::string> whose;
  whose.reserve(robots.size());
  for (const RobotId robot : robots) whose.push_back(names[robot]);
  return {"The positions of " + listed(whose) +
              " take turns between two tracks, as when two vehicles or two estimators report under one name. "
              "Give each its own name or system id; until then, such a robot cannot be judged.",
          false, true};
}

Point grid_steps(const Excerpt& excerpt) {
  constexpr std::size_t most_fixes = 20'000;
  Point steps{};
  for (std::size_t axis = 0; axis < steps.size(); ++axis) {
    std::vector<double> values;
    for (const Excerpt::Track& track : excerpt.tracks()) {
      for (std::size_t i = 0; i < track.size() && i <= most_fixes / excerpt.tracks().size(); ++i)
        values.push_back(track[i].point[axis]);
    }
    steps[axis] = grid_step(std::move(values));
  }
  return steps;
}

}  // namespace rangeguard::tools
