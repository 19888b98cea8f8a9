#pragma once

#include <cstdint>

#include "rangeguard/core/axes.hpp"
#include "rangeguard/core/records.hpp"
#include "rangeguard/methods/robust/standing.hpp"

namespace rangeguard::detail {

enum class PeerIs : std::uint8_t {
  believed = 1,
  located = 2,
  sparse = 4,    ///< it has so few fresh links that old ones are worth keeping
  stuck = 8,     ///< most of its links repeat old readings
  forging = 16,  ///< a reading of its own fits its claim, where that of the other end does not
  broken = 32,   ///< its claims broke off in this epoch, so older readings no longer bear on them
};

/// All of a `Peer` but its position, as a record.
template <int Dim, class Number>
struct PeerRecord {
  Axes<Dim, Number> velocity;
  Number claim_age{};          ///< s
  Axes<Dim, Number> rate;      ///< of its offset
  Number drift_variance{};     ///< m²/s², of the rate at which its error changes
  Number velocity_variance{};  ///< m²/s²
  Number swerve_variance{};    ///< m²/s⁴
  Number jitter{};             ///< m² by which one claim's error differs from the last's
  Number bias{};               ///< m that its radio adds to each of its ranges
  SpreadOf<Number> variance;   ///< of its position
  Flags<PeerIs, Number> flags;
  Number padding{};

  auto is(PeerIs flag) const { return flags.has(flag); }
  auto is_believed() const { return is(PeerIs::believed); }
  auto is_located() const { return is(PeerIs::located); }
  auto is_unlocated() const { return flags.has_none(PeerIs::believed, PeerIs::located); }

  /// m², from carrying its claim to a reading of this age.
  Number carry_variance(Number age) const {
    const Number span = square(claim_age - age);
    return span * (velocity_variance + span * swerve_variance);
  }

  /// m² that its position adds to a range with this slope and length. A wrong height also lengthens a level
  /// one.
  Number blur(Number vertical_share, Number inverse_square_length) const {
    if constexpr (Dim == 2) return variance.horizontal;
    const Number level = variance.vertical * inverse_square_length * variance.vertical / 2;
    return variance.along(vertical_share) + lesser(level, variance.vertical);
  }

  /// m² by which its error may have changed since a reading. A verdict on a believed robot is as of the usual
  /// time between readings, so only the `overdue` part of the age counts.
  Number ageing(Number age, Number overdue) const {
    return drift_variance * square(is_believed() ? overdue : age);
  }

  /// Whether its position counts toward the certainty of another's. Among located robots only the better
  /// known one does, so that none can vouch for itself by way of others.
  auto may_vouch_for(const PeerRecord& subject) const {
    return is_believed() ||
           (is_located() && (subject.is_believed() || variance.horizontal < subject.variance.horizontal));
  }
};

/// All that links read of a robot in an epoch, drawn from its claim and its standing.
///
/// A believed robot testifies from its bare claim, never from ADMM's refinement of it. So no error of the
/// solver can pass for evidence, and the errors of believed witnesses stay independent.
template <int Dim>
struct Peer : PeerRecord<Dim, float> {
  using Point = Axes<Dim>;

  Point claim;   ///< carried to the epoch's time
  Point offset;  ///< from its claim; zero while it is believed

  Point claim_at(double age) const { return claim - age * Point::of(this->velocity); }
  Point offset_at(double age) const { return offset - age * Point::of(this->rate); }
};

}  // namespace rangeguard::detail
