// Before a flight: whether a formation can be monitored, and at what alert limit.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <vector>

#include "rangeguard/methods/robust.hpp"

namespace rangeguard {

/// Limits are in metres, and infinite where no limit would do.
template <int Dim>
struct Formation {
  struct Robot {
    /// The least at which the default method would call it `healthy` about nine times in ten.
    double smallest_alert_limit = std::numeric_limits<double>::infinity();
    /// A level unit vector. Along it, an error of this robot, alone or with its neighbours, shows least.
    Vector<Dim> weak_direction = Vector<Dim>::UnitX();
  };

  double smallest_alert_limit = std::numeric_limits<double>::infinity();  ///< the largest of its robots'
  std::vector<Robot> robots;
};

namespace detail {

/// Shows the default method the formation, with sound claims and exact ranges, and reads its protection.
template <int Dim>
Formation<Dim> rehearse(const std::vector<Vector<Dim>>& positions,
                        const std::vector<std::array<Index, 2>>& links,
                        const std::vector<Vector<Dim>>& anchors, const Options& options) {
  using Sensors = Models<Dim, double>;
  constexpr int epochs = 5;       // for the links' means to settle
  constexpr double margin = 1.7;  // sigmas by which noise moves a level in nine epochs of ten
  const auto robots = static_cast<Index>(positions.size());
  const auto at = [&](Index id) -> const Vector<Dim>& {
    return id < robots ? positions[id] : anchors[id - robots];
  };

  Robust<>::Solver<double, typename Sensors::Sensor> solver(options, {}, Sensors::sensors(options));
  auto& swarm = solver.swarm();
  for (Index k = 0; k < anchors.size(); ++k) swarm.add_anchor(robots + k, anchors[k]);
  Report<Dim> report;
  for (int epoch = 0; epoch < epochs; ++epoch) {
    const double time = 0.1 * epoch;
    for (Index id = 0; id < robots; ++id) swarm.add_position(time, id, at(id), {});
    for (const auto& [from, to] : links) swarm.add_range(time, from, to, (at(from) - at(to)).norm());
    swarm.tick(time);
    solver.template update<Sequential>(report);
  }

  Formation<Dim> formation;
  formation.smallest_alert_limit = 0;
  for (Index id = 0; id < robots; ++id) {
    auto& robot = formation.robots.emplace_back();
    const Ellipse vaguest = solver.vaguest_level(id);
    robot.weak_direction.template head<2>() = vaguest.major_axis().vector();
    if (solver.fix(id)) {
      robot.smallest_alert_limit = sigmas_for(options.integrity_risk) * std::sqrt(vaguest.major()) +
                                   margin * std::sqrt(vaguest.major() + square(options.position_sigma));
    }
    formation.smallest_alert_limit = (std::max)(formation.smallest_alert_limit, robot.smallest_alert_limit);
  }
  return formation;
}

}  // namespace detail

/// `links` name the pairs that range to each other, with the anchors numbered after the robots. The sigmas
/// and the risk are those of `options`; its alert limit plays no part. Throws std::invalid_argument for a bad
/// argument.
template <int Dim>
Formation<Dim> check_formation(const std::vector<Vector<Dim>>& positions,
                               const std::vector<std::array<Index, 2>>& links,
                               const std::vector<Vector<Dim>>& anchors, Options options = {}) {
  validate(options);
  if (positions.empty()) throw std::invalid_argument("a formation needs at least one position");
  for (const auto& position : positions) detail::require_point(position, "a robot's position");
  for (const auto& [from, to] : links) {
    if (from == to || (std::max)(from, to) >= positions.size() + anchors.size())
      throw std::invalid_argument("a link must join two different robots or anchors, by their numbers");
  }
  // The allowances for drift and for unseen heights grow with the limit, so it is found by iteration.
  constexpr int passes = 3;
  options.alert_limit = (std::min)(6 * std::hypot(options.position_sigma, options.range_sigma), 1e9);
  Formation<Dim> formation;
  for (int pass = 0; pass < passes; ++pass) {
    formation = detail::rehearse(positions, links, anchors, options);
    for (const auto& robot : formation.robots) {
      if (robot.smallest_alert_limit < 1e9)
        options.alert_limit = (std::max)(options.alert_limit, robot.smallest_alert_limit);
    }
  }
  return formation;
}

template <int Dim>
Formation<Dim> check_formation(const std::vector<Vector<Dim>>& positions,
                               const std::vector<std::array<Index, 2>>& links, const Options& options = {}) {
  return check_formation(positions, links, std::vector<Vector<Dim>>{}, options);
}

/// Every robot ranges to every other, and to every anchor.
template <int Dim>
Formation<Dim> check_formation(const std::vector<Vector<Dim>>& positions,
                               const std::vector<Vector<Dim>>& anchors, const Options& options = {}) {
  std::vector<std::array<Index, 2>> links;
  for (Index from = 0; from < positions.size(); ++from) {
    for (Index to = from + 1; to < positions.size() + anchors.size(); ++to) links.push_back({from, to});
  }
  return check_formation(positions, links, anchors, options);
}

template <int Dim>
Formation<Dim> check_formation(const std::vector<Vector<Dim>>& positions, const Options& options = {}) {
  return check_formation(positions, std::vector<Vector<Dim>>{}, options);
}

}  // namespace rangeguard
