#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "workload/nearest.hpp"

namespace rangeguard::bench {

inline constexpr double spacing = 7;  ///< m: the side of the cube that each robot has to itself

inline double cube_side(std::size_t robots) {
  return spacing * std::cbrt(static_cast<double>(robots));
}

/// Four anchors about the swarm's cube, and a radio at the nose and the tail of each robot. Their ids follow
/// the robots'.
struct Rig {
  static constexpr std::size_t anchors = 4;
  static constexpr double arm_length = 0.3;  ///< m

  std::size_t robots = 0;

  RobotId anchor_id(std::size_t anchor) const { return static_cast<RobotId>(robots + anchor); }
  RobotId radio_id(std::size_t robot, std::size_t end) const { return anchor_id(anchors + 2 * robot + end); }
  bool is_anchor(RobotId id) const { return id >= robots && id < anchor_id(anchors); }
  /// For a robot, itself.
  RobotId robot_of(RobotId id) const { return id < robots ? id : (id - radio_id(0, 0)) / 2; }

  /// At alternate corners, 3 m out, so that they are not in one plane.
  Point anchor_position(std::size_t anchor) const {
    const auto side = [this](bool far) { return far ? cube_side(robots) + 3 : -3.0; };
    return {side(anchor % 2 == 1), side(anchor >= 2), side(anchor == 1 || anchor == 2)};
  }

  /// Metres ahead of its robot's centre.
  double lead(RobotId radio) const { return (radio - radio_id(0, 0)) % 2 == 0 ? arm_length : -arm_length; }

  /// From a radio's robot to it, in the shared frame. Zero for a robot or an anchor.
  Point arm(RobotId id, const std::vector<double>& yaws) const {
    if (id < radio_id(0, 0)) return {};
    return {lead(id) * std::cos(yaws[robot_of(id)]), lead(id) * std::sin(yaws[robot_of(id)]), 0};
  }

  Point place(RobotId id, const std::vector<Point>& centres, const std::vector<double>& yaws) const {
    if (is_anchor(id)) return anchor_position(id - robots);
    const Point offset = arm(id, yaws);
    const Point& centre = centres[robot_of(id)];
    return {centre[0] + offset[0], centre[1] + offset[1], centre[2]};
  }
};

}  // namespace rangeguard::bench
