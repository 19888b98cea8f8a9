// The data that the stages of an epoch share.
#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/admm/objective.hpp"
#include "rangeguard/methods/robust/explanations/finding.hpp"
#include "rangeguard/methods/robust/model/calibration.hpp"
#include "rangeguard/methods/robust/model/peer.hpp"
#include "rangeguard/methods/robust/model/radio.hpp"
#include "rangeguard/methods/robust/model/range_track.hpp"
#include "rangeguard/methods/robust/protection/history.hpp"
#include "rangeguard/methods/robust/protection/levels.hpp"
#include "rangeguard/swarm/swarm.hpp"

namespace rangeguard::detail {

/// The newest reading of any model but the range, with what its robots claimed then.
template <class Sensor>
struct OtherTrack {
  typename Sensor::Numbers numbers{};
  std::array<Axes<Sensor::dimension>, Sensor::width> claims{};
  double beyond = 0;  ///< the mean's residual less this reading's
  RunningMean mean;
  static constexpr bool way = false;  ///< its first robot measures it
};

/// What the default method keeps in a swarm.
template <class Sensor>
struct RobustParts {
  static constexpr int dim = Sensor::dimension;

  struct RobotState {
    Standing<dim> standing;  ///< what is believed of it
    Radio radio;             ///< what is known of its radio
    VerdictHistory history;  ///< what has lasted
    ClusterLevels clusters;  ///< how far it could be off with its neighbours
    FixBasis<dim> fix;
    ReviewLog<dim> reviews;  ///< its last review, and when the next searches are due
  };

  using RangeState = RangeTrack<dim>;
  using OtherState = OtherTrack<Sensor>;

  using Pair = RangeTerm<dim>;
  using Wide = OtherTerm<dim, Sensor::width>;
};

template <class Sensor>
struct Scene {
  using Swarm = detail::Swarm<Sensor, RobustParts<Sensor>>;
  static constexpr int dim = Sensor::dimension;
  using Point = Axes<dim>;

  Scene(const Options& options, const FlatArray<Sensor>& sensors)
      : swarm(options, sensors),
        objective(assume::relative_rho *
                  std::clamp(options.range_sigma / options.position_sigma, assume::least_rho_share, 1.0)),
        clearance(sigmas_for(options.integrity_risk)) {}

  const Options& options() const { return swarm.options; }
  double now() const { return swarm.clock.now(); }
  double step() const { return swarm.clock.step(); }
  double limit() const { return swarm.options.alert_limit; }
  double harmless() const { return assume::harmless * limit(); }
  /// m², of a position or a height that is all but unknown.
  double vaguest() const { return square(assume::unclaimed_height * limit()); }
  const Standing<dim>& standing(Index robot) const { return swarm.states[robot].standing; }
  bool is_anchor(Index robot) const { return peers[robot].is_anchor; }
  bool is_moved_anchor(Index robot) const { return is_anchor(robot) && standing(robot).is_excluded(); }
  bool has_height(Index robot) const { return claims[robot].has_height; }
  Point position(Index robot) const { return claims[robot].position + peers[robot].offset; }

  /// Something other than a head count says that its claim is wrong.
  bool is_self_evident(Index robot) const {
    return standing(robot).is_discredited() || swarm.states[robot].radio.is_known_to_forge();
  }

  /// What a range of this link means as a distance.
  double distance(const typename Swarm::RangeLink& link, double metres) const {
    return calibration.distance(metres, radio_biases(link));
  }
  /// m by which its mean is longer than the distance between the claims.
  double excess(const typename Swarm::RangeLink& link) const {
    return distance(link, link.state.metres) - link.state.length;
  }
  /// A baseline that its robots claimed so long ago, with their offsets.
  Point corrected(const typename Swarm::RangeLink& link, const Point& baseline, double age) const {
    return baseline + peers[link.robots[0]].offset_at(age) - peers[link.robots[1]].offset_at(age);
  }
  double radio_biases(const typename Swarm::RangeLink& link) const {
    return peers[link.robots[0]].bias + peers[link.robots[1]].bias;
  }

  /// Of an error, leaving out a height that was never claimed.
  double length(Index robot, const Point& error) const {
    return std::sqrt(has_height(robot) ? error.squared() : error.horizontal_squared());
  }

  Swarm swarm;
  FlatArray<Peer<dim>> peers;
  FlatArray<PresentClaim<dim>> claims;
  RangeCalibration calibration;
  Squares objective;
  double clearance;  ///< sigmas by which a robot must be within the limit to be cleared
  int moved_anchors = 0;
};

}  // namespace rangeguard::detail
