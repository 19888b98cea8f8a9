#pragma once

#include <algorithm>

#include "rangeguard/methods/robust/standing.hpp"
#include "rangeguard/swarm/lifetime.hpp"

namespace rangeguard::detail {

/// All that links read of a robot in an epoch, drawn from its claim and its standing.
///
/// A believed robot testifies from its bare claim, never from ADMM's refinement of it. So no error of the
/// solver can pass for evidence, and the errors of believed witnesses stay independent.
template <int Dim>
struct Peer {
  using Point = Vector<Dim>;

  Point claim = Point::Zero();  ///< carried to the epoch's time
  Point velocity = Point::Zero();
  double claim_age = 0;          ///< s
  double velocity_variance = 0;  ///< m²/s²
  double swerve_variance = 0;    ///< m²/s⁴
  double jitter = 0;             ///< m² by which one claim's error differs from the last's
  Spread variance;               ///< of its position
  double drift_variance = 0;     ///< m²/s², of the rate at which its error changes
  double bias = 0;               ///< m that its radio adds to each of its ranges
  Belief belief = Belief::believed;
  bool sparse = true;    ///< it has so few fresh links that old ones are worth keeping
  bool stuck = false;    ///< most of its links repeat old readings
  bool forging = false;  ///< a reading of its own fits its claim, where that of the other end does not
  bool broken = false;   ///< its claims broke off in this epoch, so older readings no longer bear on them
  Point offset = Point::Zero();  ///< from its claim; zero while it is believed
  Point rate = Point::Zero();

  bool is_believed() const { return belief == Belief::believed; }

  Point claim_at(double age) const { return claim - age * velocity; }
  Point offset_at(double age) const { return offset - age * rate; }

  /// m², from carrying its claim to a reading of this age.
  double carry_variance(double age) const {
    const double span = square(claim_age - age);
    return span * (velocity_variance + span * swerve_variance);
  }

  /// m² that its position adds to a range with this slope and length. A wrong height also lengthens a level
  /// one.
  double blur(double vertical_share, double inverse_square_length) const {
    const double level = Dim == 3 ? square(variance.vertical) * inverse_square_length / 2 : 0;
    return variance.horizontal + vertical_share * (variance.vertical - variance.horizontal) +
           (std::min)(level, variance.vertical);
  }

  /// m² by which its error may have changed since a reading. A verdict on a believed robot is as of the usual
  /// time between readings, so only the `overdue` part of the age counts.
  double ageing(double age, double overdue) const {
    return drift_variance * square(is_believed() ? overdue : age);
  }
};

/// Whether one robot's position counts toward the certainty of another's. Among located robots only the
/// better known one does, so that none can vouch for itself by way of others.
template <int Dim>
bool may_vouch(const Peer<Dim>& witness, const Peer<Dim>& subject) {
  if (witness.belief != Belief::located) return witness.is_believed();
  return subject.is_believed() || witness.variance.horizontal < subject.variance.horizontal;
}

}  // namespace rangeguard::detail
