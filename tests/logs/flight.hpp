// A made-up flight, written as CSV files with whatever mistake a test wants in them.
#pragma once

#include <cmath>
#include <functional>
#include <random>
#include <string>
#include <vector>

#include "common/scratch.hpp"
#include "common/text.hpp"
#include "logs/checks/excerpt.hpp"
#include "logs/log.hpp"

namespace rangeguard::tools {

/// Robots that circle about scattered stations, each at its own pace, and range to each other at 10 Hz.
struct Flight {
  int robots = 8;
  RobotId standing = 0;  ///< so many of them, the first, do not circle
  double seconds = 12;
  double radius = 2;  ///< m
  double pace = 0.5;  ///< rad/s, about
  int ticks_per_position = 1;
  /// Changes a sample before it is written.
  std::function<void(Sample&)> edit = [](Sample&) {};

  Point place(RobotId robot, double time) const {
    const double i = robot;
    const double turn =
        i + (robot < standing ? 0 : pace) * (robot % 2 == 0 ? 1 + 0.1 * i : -0.7 - 0.05 * i) * time;
    return {(6 + i) * std::cos(2.4 * i) + radius * std::cos(turn),
            (6 + i) * std::sin(2.4 * i) + radius * std::sin(turn), 2.0 + 3.0 * (robot % 3) + 0.5 * i};
  }

  std::vector<Sample> samples() const {
    std::mt19937 random(1);
    std::uniform_real_distribution<double> noise(-0.05, 0.05);
    const auto count = static_cast<RobotId>(robots);
    std::vector<Sample> all;
    for (int tick = 0; tick < std::lround(10 * seconds); ++tick) {
      const double time = tick / 10.0;
      for (RobotId a = 0; a < count && tick % ticks_per_position == 0; ++a) {
        all.push_back({SampleKind::position, time, {a}, place(a, time)});
        for (double& coordinate : all.back().value) coordinate += noise(random);
      }
      for (RobotId a = 0; a < count; ++a) {
        for (RobotId b = a + 1; b < count; ++b) {
          const bool forth = (a + b + static_cast<RobotId>(tick)) % 2 == 0;
          all.push_back({SampleKind::range,
                         time,
                         {forth ? a : b, forth ? b : a},
                         {distance_between(place(a, time), place(b, time)) + noise(random)}});
        }
      }
    }
    for (Sample& sample : all) edit(sample);
    return all;
  }

  LogFlags write(const Scratch& scratch) const {
    std::string positions = "time,robot,x,y,z\n";
    std::string ranges = "time,from,to,range\n";
    for (const Sample& sample : samples()) {
      const bool is_range = sample.kind == SampleKind::range;
      std::string& file = is_range ? ranges : positions;
      file += time_text(sample.time) + "," + std::to_string(sample.robots[0]);
      if (is_range) file += "," + std::to_string(sample.robots[1]);
      for (std::size_t i = 0; i < (is_range ? 1 : 3); ++i) append_fixed(file += ",", sample.value[i], 4);
      file += "\n";
    }
    LogFlags flags;
    flags.positions = {scratch.write("positions.csv", positions)};
    flags.ranges = {scratch.write("ranges.csv", ranges)};
    return flags;
  }
};

/// An edit of the positions alone.
inline std::function<void(Sample&)> on_positions(const std::function<void(Sample&)>& edit) {
  return [edit](Sample& sample) {
    if (sample.kind == SampleKind::position) edit(sample);
  };
}

inline std::function<void(Sample&)> on_ranges(const std::function<void(Sample&)>& edit) {
  return [edit](Sample& sample) {
    if (sample.kind == SampleKind::range) edit(sample);
  };
}

}  // namespace rangeguard::tools
