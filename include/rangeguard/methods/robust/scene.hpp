// The data that the stages of an epoch share.
#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/admm/objective.hpp"
#include "rangeguard/methods/robust/explanations/finding.hpp"
#include "rangeguard/methods/robust/peer.hpp"
#include "rangeguard/methods/robust/sensors/calibration.hpp"
#include "rangeguard/methods/robust/sensors/fit.hpp"
#include "rangeguard/methods/robust/sensors/radio.hpp"
#include "rangeguard/methods/robust/sensors/range_track.hpp"
#include "rangeguard/methods/robust/verdict/history.hpp"
#include "rangeguard/swarm/swarm.hpp"

namespace rangeguard::detail {

/// What the default method keeps in a swarm.
template <class Sensor>
struct RobustParts {
  static constexpr int dim = Sensor::dimension;

  struct RobotState {
    Standing<dim> standing;  ///< what is believed of it
    Radio radio;             ///< what is known of its radio
    ReviewLog<dim> reviews;  ///< its last review, and when the next searches are due
    History history;         ///< what has lasted
  };

  using LinkState = RangeTrack<dim>;

  using Pair = RangeTerm<dim>;
  struct Wide : WideTerm<dim, Sensor::width> {
    Fit<Sensor::width> fit;
  };
};

template <class Sensor>
struct Scene {
  using Swarm = detail::Swarm<Sensor, RobustParts<Sensor>>;
  static constexpr int dim = Sensor::dimension;
  using Point = Axes<dim>;

  Scene(const Options& options, const FlatArray<Sensor>& sensors)
      : swarm(options, sensors),
        objective(assume::relative_rho *
                  std::clamp(options.range_sigma / options.position_sigma, assume::least_rho_share, 1.0)) {}

  const Options& options() const { return swarm.options; }
  double now() const { return swarm.clock.now(); }
  double step() const { return swarm.clock.step(); }
  double limit() const { return swarm.options.alert_limit; }
  double harmless() const { return assume::harmless * limit(); }
  const Standing<dim>& standing(Index robot) const { return swarm.states[robot].standing; }
  bool is_anchor(Index robot) const { return swarm.nodes[robot].is_anchor; }

  /// Of an anchor's having moved, if `others` have. A few may have been knocked over; nothing moves more.
  double anchor_fault_cost(int others) const {
    return others == 0 || assume::anchors_per_fault * (others + 1) <= int(swarm.anchor_count())
               ? cost::fault
               : cost::impossible;
  }

  /// Something other than a head count says that its claim is wrong.
  bool is_self_evident(Index robot) const {
    const auto& state = swarm.states[robot];
    return state.standing.is_discredited() || state.radio.is_known_to_forge();
  }

  /// The variance of a sound claim: as the options say, or as its receiver does where that is worse, up to
  /// a limit: a larger error is a fault whatever was stated.
  Spread claim_variance(Index robot) const {
    constexpr double most = assume::trusted_sigma;
    const double sigma = options().position_sigma;
    if (is_anchor(robot)) {
      const double survey = square((std::min)(sigma, options().range_sigma / 2));
      return {survey, survey};
    }
    const Accuracy& stated = swarm.nodes[robot].claim.accuracy;
    const double vertical = options().vertical_sigma == 0 ? sigma : options().vertical_sigma;
    return {square((std::max)(sigma, (std::min)(stated.horizontal, most * limit()))),
            square((std::max)(vertical,
                              (std::min)(stated.vertical,
                                         (has_height(robot) ? most : assume::unclaimed_height) * limit())))};
  }

  /// What a range's track holds, as a distance.
  double distance(const typename Swarm::RangeLink& link) const {
    return calibration.distance(link.state.metres, radio_biases(link));
  }
  double radio_biases(const typename Swarm::RangeLink& link) const {
    return double(peers[link.robots[0]].bias + peers[link.robots[1]].bias);
  }

  bool has_height(Index robot) const {
    return dim == 3 && !std::isinf(swarm.nodes[robot].claim.accuracy.vertical);
  }

  /// Of an error, leaving out a height that was never claimed.
  double length(Index robot, const Point& error) const {
    return std::sqrt(has_height(robot) ? error.squared() : error.horizontal_squared());
  }

  Swarm swarm;
  FlatArray<Peer<dim>> peers;
  Calibration calibration;
  Squares objective;
  int moved_anchors = 0;
};

}  // namespace rangeguard::detail
