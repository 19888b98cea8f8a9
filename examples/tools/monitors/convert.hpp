// Between the library's types and the tools'.
#pragma once

#include <Eigen/Geometry>
#include <memory>
#include <stdexcept>

#include "common/monitors.hpp"
#include "rangeguard/integrity/report.hpp"
#include "rangeguard/methods/paper.hpp"
#include "rangeguard/methods/robust.hpp"

namespace rangeguard::tools {

template <int Dim>
Vector<Dim> to_vector(const Point& point) {
  return Vector<Dim>(point.data());
}

template <int Dim>
Point to_point(const Vector<Dim>& vector) {
  return {vector.x(), vector.y(), Dim == 3 ? vector[Dim - 1] : 0};
}

inline Eigen::Quaterniond to_quaternion(const Rotation& q) {
  return {q[0], q[1], q[2], q[3]};
}

/// For a monitor or an agent.
template <int Dim, class Sink>
void add_rig(Sink& sink, const Rig& rig) {
  for (const auto& anchor : rig.anchors) sink.add_anchor(anchor.id, to_vector<Dim>(anchor.position));
  for (const auto& radio : rig.radios) sink.add_radio(radio.id, radio.robot, to_vector<Dim>(radio.offset));
}

template <int Dim>
void to_rows(const std::vector<Verdict<Dim>>& verdicts, std::vector<RobotRow>& rows) {
  rows.clear();
  for (const Verdict<Dim>& robot : verdicts) {
    rows.push_back({robot.id, robot.status, robot.integrity, to_point(robot.reported),
                    to_point(robot.correction), robot.bound_horizontal, robot.bound_vertical,
                    robot.range_bias, robot.reason, robot.clock_offset});
  }
}

template <int Dim>
const Epoch& to_epoch(const Report<Dim>& report, Epoch& epoch) {
  epoch.time = report.time;
  epoch.alarm = report.alarm;
  epoch.majority = report.majority;
  epoch.integrity = report.integrity;
  epoch.range_bias = report.range_bias;
  epoch.suspect_links = report.suspect_links;
  epoch.set_aside = report.set_aside;
  epoch.range_scale = report.range_scale;
  epoch.range_sigma = report.range_sigma;
  to_rows(report.robots, epoch.robots);
  to_rows(report.anchors, epoch.anchors);
  return epoch;
}

/// Makes the `Kind<dimension, method>` that the settings ask for.
template <class Interface, template <int, class> class Kind, class... Arguments>
std::unique_ptr<Interface> make_for(const MonitorSettings& settings, Arguments... arguments) {
  const bool paper = settings.method == Method::paper;
  if (settings.dimension == 2 && paper) return std::make_unique<Kind<2, Paper<>>>(settings, arguments...);
  if (settings.dimension == 3 && paper) return std::make_unique<Kind<3, Paper<>>>(settings, arguments...);
  if (settings.dimension == 2) return std::make_unique<Kind<2, Robust<>>>(settings, arguments...);
  if (settings.dimension == 3) return std::make_unique<Kind<3, Robust<>>>(settings, arguments...);
  throw std::invalid_argument("the dimension must be 2 or 3");
}

}  // namespace rangeguard::tools
