// The code in this folder is written as a user of release 0.1 wrote it, and compiles against that release
// too. If a change to the library makes one of these files fail, mend the library.
#pragma once

#include <rangeguard/rangeguard.hpp>

#include "support/catch.hpp"

namespace release {

inline constexpr rangeguard::RobotId team_size = 6;
inline constexpr rangeguard::RobotId spoofed = 4;

/// Six robots that stand still. In 2D they are seen from above.
template <int Dim>
rangeguard::Vector<Dim> truth(rangeguard::RobotId id) {
  constexpr std::array<std::array<double, 3>, team_size> places = {
      {{0, 0, 1}, {8, 0, 6}, {0, 8, 7}, {8, 8, 0}, {4, 3, 3}, {3, -5, 9}}};
  return Eigen::Vector3d(places.at(id).data()).head<Dim>();
}

template <int Dim>
rangeguard::Vector<Dim> spoof() {
  return Eigen::Vector3d(3, -2, 0).head<Dim>();
}

/// One robot is spoofed after the first second.
template <int Dim>
rangeguard::Vector<Dim> claim(rangeguard::RobotId id, double time) {
  return truth<Dim>(id) + (id == spoofed && time > 1 ? 1.0 : 0.0) * spoof<Dim>();
}

template <int Dim>
double distance(rangeguard::RobotId a, rangeguard::RobotId b) {
  return (truth<Dim>(a) - truth<Dim>(b)).norm();
}

/// Three seconds at 10 Hz. `measure(time, from, to)` is called for each pair, both ways.
template <int Dim, class Monitor, class Measure>
const auto& fly(Monitor& monitor, Measure measure) {
  for (int epoch = 0;; ++epoch) {
    const double time = 0.1 * epoch;
    for (rangeguard::RobotId id = 0; id < team_size; ++id) {
      monitor.add_position(time, id, claim<Dim>(id, time));
      for (rangeguard::RobotId other = 0; other < team_size; ++other) {
        if (other != id) measure(time, id, other);
      }
    }
    const auto& report = monitor.update(time);
    if (epoch == 30) return report;
  }
}

template <int Dim, class Monitor>
const auto& fly_with_ranges(Monitor& monitor) {
  return fly<Dim>(monitor, [&monitor](double time, rangeguard::RobotId from, rangeguard::RobotId to) {
    monitor.add_range(time, from, to, distance<Dim>(from, to));
  });
}

template <int Dim, class Scalar>
void check_names_the_spoofed(const rangeguard::Report<Dim, Scalar>& report) {
  CHECK(report.alarm);
  REQUIRE(report.robots.size() == team_size);
  for (const rangeguard::Verdict<Dim, Scalar>& robot : report.robots) {
    INFO("robot " << robot.id);
    CHECK(robot.status == (robot.id == spoofed ? rangeguard::Status::faulty : rangeguard::Status::healthy));
    CHECK((robot.reported + robot.correction.template cast<double>() - truth<Dim>(robot.id)).norm() < 0.5);
  }
}

}  // namespace release
