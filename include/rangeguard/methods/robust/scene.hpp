// The data that the stages of an epoch share.
#pragma once

#include <array>

#include "rangeguard/admm/objective.hpp"
#include "rangeguard/integrity/persistence.hpp"
#include "rangeguard/methods/robust/finding.hpp"
#include "rangeguard/methods/robust/peer.hpp"
#include "rangeguard/methods/robust/sensors/range_track.hpp"
#include "rangeguard/swarm/swarm.hpp"

namespace rangeguard::detail {

/// What all of a swarm's ranges have in common: reading = scale · distance + bias + the two radios' own
/// biases.
struct Calibration {
  double inverse_scale = 1;
  double bias = 0;              ///< m
  double extra_variance = 0;    ///< m² of lasting error beyond the stated noise
  bool fine_and_noisy = false;  ///< most links rule out repeats

  Symmetric<2> covariance;  ///< of the scale and the bias

  /// m² by which all ranges of this length may be off together.
  double variance_at(double length) const {
    return covariance.xx * square(length) + 2 * covariance.xy * length + covariance.yy;
  }

  double distance(double metres, double radio_biases) const {
    return (metres - bias - radio_biases) * inverse_scale;
  }
  double scale() const { return 1 / inverse_scale; }
};

/// How well a term fits the robots' present offsets.
template <std::size_t Width>
struct Fit {
  /// For each of its robots: 1, or the loss if it disagrees, over the variance of all but that robot's own
  /// position. Zero where the others are no witnesses.
  std::array<float, Width> information{};
  float squared_sigmas = 0;
  float age = 0;                  ///< s
  float length = 0;               ///< m between its first two robots
  std::uint8_t muted = 0;         ///< bit k: robot k can learn nothing from it
  std::uint8_t self_serving = 0;  ///< see `RangeTrack`
  bool fresh = false;
  bool stuck = false;
  bool is_void = false;  ///< stuck, or the word of a forger alone
  bool degenerate = false;
  bool is_plain = false;  ///< fresh, heard by all, undisputed and in agreement, as nearly all are

  bool agrees() const { return squared_sigmas < float(square(sigmas::agreement)); }
  bool is_muted_for(std::size_t role) const { return ((unsigned{muted} >> role) & 1U) != 0; }
};

template <class Sensor>
struct RobustParts {
  static constexpr int dim = Sensor::dimension;

  struct RobotState {
    Standing<dim> standing;
    Persistence fault;
    Persistence contradiction;
    Persistence forgery;
    double bias = 0;                ///< m that its radio reads longer than the typical one
    double bias_age = 0;            ///< s for which that has been learned
    double reading_age = 0;         ///< s, typical of its links
    double searched_at = never;     ///< for another position
    double next_seeding = never;    ///< of a search for a cluster
    double disputed_until = never;  ///< a rival explanation moves it with a cluster
    double doubted_at = never;      ///< one moves it alone
    double confessed_at = never;    ///< its own agent called it faulty
    double named_at = never;        ///< last faulty, unless its claim has jumped since
    bool sparse = true;
    bool stuck = false;
    double reviewed_at = never;
    Finding<dim> finding;  ///< of that review
  };

  using LinkState = RangeTrack<dim>;

  struct Pair : PairTerm<dim> {
    Fit<2> fit;
  };
  struct Wide : WideTerm<dim, Sensor::width> {
    Fit<Sensor::width> fit;
  };
};

template <class Sensor>
struct Scene {
  using Swarm = detail::Swarm<Sensor, RobustParts<Sensor>>;
  static constexpr int dim = Sensor::dimension;
  using Point = Vector<dim>;

  Scene(const Options& options, const FlatArray<Sensor>& sensors)
      : swarm(options, sensors),
        // ADMM's weights on ranges much sharper than the positions are tempered, and so is its penalty.
        objective{std::clamp(0.6 * options.range_sigma / options.position_sigma, 0.15, 0.6)} {}

  const Options& options() const { return swarm.options; }
  double now() const { return swarm.clock.now(); }
  double limit() const { return swarm.options.alert_limit; }
  double harmless() const { return assume::harmless * limit(); }
  const Standing<dim>& standing(Index robot) const { return swarm.states[robot].standing; }
  bool is_anchor(Index robot) const { return swarm.nodes[robot].is_anchor; }

  /// Of an anchor's having moved, if `others` have. One in four may have been knocked over; nothing moves
  /// more.
  double anchor_fault_cost(int others) const {
    return others == 0 || 4 * (others + 1) <= int(swarm.size() - swarm.robot_count()) ? cost::fault
                                                                                      : cost::impossible;
  }

  /// Something other than a head count says that its claim is wrong.
  bool is_self_evident(Index robot) const {
    const auto& state = swarm.states[robot];
    return state.standing.has_leapt() || !state.standing.has_fix() || state.forgery.raised() ||
           now() - state.confessed_at < future_tolerance;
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

  bool has_height(Index robot) const {
    return dim == 3 && !std::isinf(swarm.nodes[robot].claim.accuracy.vertical);
  }

  /// Of an error, leaving out a height that was never claimed.
  double length(Index robot, const Point& error) const {
    return std::sqrt(has_height(robot) ? error.squaredNorm() : horizontal_squared(error));
  }

  Swarm swarm;
  FlatArray<Peer<dim>> peers;
  Calibration calibration;
  Squares objective;
  int moved_anchors = 0;
};

}  // namespace rangeguard::detail
