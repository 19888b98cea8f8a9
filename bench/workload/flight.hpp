// The work that every benchmark times: a moving 3D swarm with a tenth of its robots spoofed.
#pragma once

#include <cstddef>
#include <random>
#include <vector>

#include "rangeguard/core/id.hpp"
#include "workload/nearest.hpp"
#include "workload/rig.hpp"

namespace rangeguard::bench {

inline constexpr double sigma = 0.1;                   ///< m, of positions and of ranges
inline constexpr double epoch_seconds = 0.1;           ///< 10 Hz
inline constexpr std::size_t epochs_per_attack = 50;   ///< then other robots are spoofed
inline constexpr std::size_t standard_neighbours = 8;  ///< that each robot ranges to

struct Work {
  std::size_t robots = 0;
  std::size_t neighbours = standard_neighbours;
  bool rigged = false;  ///< with anchors, and two radios off the centre of each robot
};

/// At least two attacks; more for a small swarm, whose cost depends on which robots are hit.
std::size_t flight_epochs(std::size_t robots);

struct RangeSample {
  RobotId from;
  RobotId to;
  double metres;
};

/// What the swarm reports in one epoch. A robot's id is its index.
struct Frame {
  double time = 0;
  std::vector<Point> reported;
  std::vector<RangeSample> ranges;  ///< each robot's own, so a pair of neighbours usually has two
  std::vector<double> yaws;         ///< rad, if the work is rigged; its ranges then name radios and anchors
  std::vector<bool> spoofed;        ///< the truth
  bool settled = false;             ///< the attack is a second old, so verdicts should be right
};

/// Robots wander about stations drawn uniformly from a cube, so that ids say nothing about place. The cube
/// grows with the swarm, which keeps its density. The first attack is under way from the first epoch.
/// Flights of one size are identical.
class Flight {
 public:
  explicit Flight(const Work& work);
  explicit Flight(std::size_t robots) : Flight(Work{robots}) {}

  /// The next epoch. It stands until the next call.
  const Frame& next();

 private:
  struct Path {
    Point station;
    Point rate;  ///< rad/s
    Point phase;
  };

  void choose_victims();
  void range_between_radios(const std::vector<Index>& nearest);
  double uniform(double low, double high);

  Work work_;
  std::size_t epoch_ = 0;
  std::mt19937_64 random_{1};
  std::normal_distribution<double> noise_{0, sigma};
  std::vector<Path> paths_;
  std::vector<Point> truth_;
  std::vector<Point> offsets_;
  Frame frame_;
};

/// Both directions of a range are one link, which makes about five for each robot. The rest is for those
/// that linger after their robots have moved apart.
constexpr std::size_t links_to_reserve(std::size_t robots) {
  return robots * 7;
}

/// Gives one epoch to a monitor and returns its report: all that a user pays for.
template <class Vector, class Monitor>
const auto& feed(Monitor& monitor, const Frame& frame) {
  for (RobotId id = 0; id < frame.reported.size(); ++id) {
    const Point& point = frame.reported[id];
    monitor.add_position(frame.time, id, Vector(point[0], point[1], point[2]));
  }
  for (const RangeSample& range : frame.ranges)
    monitor.add_range(frame.time, range.from, range.to, range.metres);
  return monitor.update(frame.time);
}

}  // namespace rangeguard::bench
