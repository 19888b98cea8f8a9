// The truth of one flight: where everything is, and how wrong each robot's claim is.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <vector>

#include "common/rig.hpp"
#include "simulation/field/plan.hpp"
#include "simulation/geometry.hpp"

namespace rangeguard::tools::field {

inline constexpr double never = std::numeric_limits<double>::infinity();

/// A spell without a fix, in seconds.
struct Outage {
  double from = 0;
  double until = 0;
};

/// A robot or an anchor. Its lists have an entry for each epoch, and one more.
struct Body {
  std::vector<Point> track;         ///< it moves in a straight line from each of these to the next
  std::vector<Point> error;         ///< claimed or surveyed, less true; without the white noise of each fix
  std::vector<double> degradation;  ///< how many times worse than the options its receiver is, and says so
  std::vector<RobotId> linked;      ///< the bodies that it shares a link with
  double first_yaw = 0;             ///< rad
  double yaw_rate = 0;              ///< rad/s
  double fix_lost = never;          ///< s
  double radio_hangs = never;       ///< s
  double visible_drop = never;      ///< m of height error from which it counts as wrong
  std::array<Outage, 2> outages{};

  bool has_fix(double time) const {
    return time < fix_lost && std::none_of(outages.begin(), outages.end(), [&](const Outage& outage) {
             return time > outage.from && time < outage.until;
           });
  }
  Point at(int ms) const {
    const auto epoch = static_cast<std::size_t>(ms / epoch_ms);
    return track[epoch] + double(ms % epoch_ms) / epoch_ms * (track[epoch + 1] - track[epoch]);
  }
  double yaw_at(int ms) const { return first_yaw + yaw_rate * ms / 1000; }
};

struct World {
  Plan plan;
  std::vector<Body> bodies;  ///< by id: the robots, then the anchors. Radios take the ids after those.
  Rig rig;
  double honest_until = never;  ///< s at which the first attack begins, or an anchor moves
};

/// Tracks, links and the rig.
void add_formation(World& world);
/// Receivers' slow errors, attacks, and the troubles that befall single bodies.
void add_errors(World& world);

inline World make_world(const Plan& plan) {
  World world{plan, {}, {}, never};
  add_formation(world);
  add_errors(world);
  return world;
}

/// All robots by their first distance from one of them, which therefore leads.
std::vector<RobotId> by_distance_from(const World& world, RobotId robot);

/// To the 0.1 mm that a flight's files hold, so that replaying them gives the monitor the same numbers.
inline double as_logged(double value) {
  return std::nearbyint(value * 1e4) / 1e4;
}
inline Point as_logged(const Point& point) {
  return {as_logged(point[0]), as_logged(point[1]), as_logged(point[2])};
}

inline double horizontal(const Point& a) {
  return std::sqrt(a[0] * a[0] + a[1] * a[1]);
}
inline Point heading(double angle) {
  return {std::cos(angle), std::sin(angle), 0};
}
/// `a` turned about the vertical, from x to the unit vector `to`.
inline Point turned(const Point& a, const Point& to) {
  return {to[0] * a[0] - to[1] * a[1], to[1] * a[0] + to[0] * a[1], a[2]};
}

}  // namespace rangeguard::tools::field
