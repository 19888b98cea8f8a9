#pragma once

#include "rangeguard/methods/robust/standing.hpp"
#include "rangeguard/swarm/claim.hpp"

namespace rangeguard::detail {

/// How far a robot may be from where it is taken to be, and how fast that may change.
struct Uncertainty {
  bool is_believed() const { return belief == Belief::believed; }
  bool is_located() const { return belief == Belief::located; }
  bool is_unlocated() const { return belief == Belief::unlocated; }

  Spread variance;
  double drift = 0;  ///< m²/s², variance of the rate at which its error changes
  Belief belief = Belief::believed;
};

/// All that links read of a robot in an epoch, drawn from its claim, its standing and its radio.
///
/// A believed robot testifies from its bare claim, never from ADMM's refinement of it. So no error of the
/// solver can pass for evidence, and the errors of believed witnesses stay independent.
template <int Dim>
struct alignas(64) Peer : Uncertainty {
  Axes<Dim> offset_at(double age) const { return offset - age * rate; }

  /// Whether its position counts toward the certainty of another's. Among located robots only the better
  /// known one does, so that none can vouch for itself by way of others.
  bool may_vouch_for(const Peer& subject) const {
    return is_believed() ||
           (is_located() && (subject.is_believed() || variance.horizontal < subject.variance.horizontal));
  }

  bool is_anchor = false;
  bool was_cleared = false;  ///< in the last epoch
  bool sparse = false;       ///< it has so few fresh links that old ones are worth keeping
  bool forging = false;      ///< a reading of its own fits its claim, where that of the other end does not
  bool broken = false;       ///< its claims broke off in this epoch
  double bias = 0;           ///< m that its radio adds to each of its ranges
  double skew = 0;           ///< m that it adds to those it measures, and takes from those of it
  double jitter = 0;         ///< m² by which one claim's error differs from the last's
  double forgetting = 0;     ///< m²/s² that its links' means allow for between readings
  Axes<Dim> offset;          ///< from its claim; zero while it is believed
  Axes<Dim> rate;            ///< of its offset
};

/// A robot's claim at the epoch's time.
template <int Dim>
struct PresentClaim : Moment<Dim> {
  Uncertainty stated;  ///< were it sound: by the options, or by its receiver where that is worse
  Spread excused;      ///< the variance that excuses an error; a larger one is a fault whatever was stated
  double scatter = 0;  ///< m² beyond the usual, by which its error may differ from that of the claim before
  bool has_height = false;
};

}  // namespace rangeguard::detail
