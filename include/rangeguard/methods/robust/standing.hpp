#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "rangeguard/core/axes.hpp"
#include "rangeguard/methods/robust/assumptions.hpp"
#include "rangeguard/methods/robust/spread.hpp"

namespace rangeguard::detail {

enum class Belief : std::uint8_t {
  believed,   ///< it is at its claim, to within its noise
  located,    ///< its claim is excluded, and more links than it takes agree on where it is
  unlocated,  ///< its claim is excluded, and its correction is a guess; its links tell others nothing
};

/// The best that was last known of a claim.
enum class Record : std::uint8_t { none, consistent, cleared };

/// What is believed of one robot. These transitions are the only way to change it.
template <int Dim>
class Standing {
 public:
  using Point = Axes<Dim>;

  Belief belief() const { return belief_; }
  bool is_excluded() const { return belief_ != Belief::believed; }
  bool was_cleared() const { return record_ == Record::cleared; }
  bool has_fix() const { return has_fix_; }

  /// True position = claim + correction.
  const Point& correction() const { return correction_; }
  const Point& rate() const { return rate_; }
  /// m²/s², from how much the rate has lately had to change.
  double rate_variance() const { return 2 * surge_.horizontal_squared(); }
  /// Of an excluded robot's position.
  const Spread& variance() const { return variance_; }

  /// Its claim agreed with its links and then jumped, which no robot does.
  bool has_jumped() const { return jumped_from_ != Record::none; }

  /// Where to put it along directions that its links cannot see: where it was before any jump, or at its
  /// claim.
  Point expected() const { return has_jumped() ? -jumps_ : Point{}; }

  /// It jumped and was refuted, and its claim has only lately come to fit again.
  bool is_on_probation() const { return probation_left_ > 0; }

  /// Its own agent, which sees links that others do not, has just called it faulty.
  bool reports_own_fault() const { return self_report_left_ > 0; }

  /// Its claim is known to be no good without a look at any range.
  bool is_discredited() const { return has_jumped() || !has_fix_ || reports_own_fault(); }

  /// From 0, when the links have just refuted its claim, to 1, when they have not done so for long.
  double recovery() const {
    if (jumped_from_ == Record::cleared) return 0;
    return (std::min)(unrefuted_for_ / (has_jumped() ? assume::jump_memory : assume::readmission), 1.0);
  }

  /// Time passes. An excluded robot's correction has a rate, which an alpha-beta filter learns over `memory`
  /// seconds.
  void advance(double step, double memory) {
    probation_left_ -= step;
    self_report_left_ -= step;
    record_age_ += step;
    if (!is_excluded() || step == 0) return;
    Point change = (correction_ - predicted_) / memory;
    const double most = assume::hardest_turn * step;
    if (change.squared() > square(most)) change *= most / change.norm();
    const double kept = memory / (memory + step);
    rate_ += change;
    surge_ = kept * surge_ + change;
    if constexpr (Dim == 3) rate_.z *= kept;  // heights are the least certain, and seldom run on
    if (has_fix_) rate_ *= assume::jump_memory / (assume::jump_memory + step);
    predicted_ = correction_ += (std::min)(step, memory) * rate_;
    unrefuted_for_ += step;
  }

  /// Its claim has jumped. The robot has not, so the correction takes up the difference. It counts against
  /// the claim unless it is `expected` of a receiver that poor.
  void jump(const Point& by, bool expected, double harmless) {
    if (!is_excluded()) {
      if (probation_left_ <= 0) jumps_ = {};
      jumped_from_ = expected ? Record::none : record_;
      exclude(correction_, record_ == Record::none ? Belief::unlocated : Belief::located, harmless);
    }
    correction_ -= by;
    predicted_ -= by;
    jumps_ += by;
    if (jumps_.norm() < harmless) jumped_from_ = Record::none;
  }

  /// Its claims have stopped. From now on the correction carries all its motion since the last one.
  void lose_fix(const Point& moved, const Point& velocity, double harmless) {
    if (!is_excluded()) exclude(correction_, Belief::located, harmless);
    predicted_ = correction_ += moved;
    rate_ += velocity;
    jumped_from_ = Record::none;
    has_fix_ = false;
  }

  /// Its claim is the best explanation again.
  void believe() {
    Standing fresh;
    fresh.probation_left_ = has_jumped() && was_refuted_ ? assume::jump_memory : 0;
    fresh.jumps_ = jumps_;
    fresh.self_report_left_ = self_report_left_;
    *this = fresh;
  }

  /// Its own agent has spoken.
  void hear(bool reports_fault) { self_report_left_ = reports_fault ? assume::self_report : 0; }

  /// Nothing that was known of it holds any more.
  void forget() { *this = {}; }

  /// Another position explains its links better. `harmless` serves as its sigma until they give one.
  void exclude(const Point& correction, Belief belief, double harmless) {
    if (!is_excluded()) {
      predicted_ = correction;
      variance_ = {square(harmless / 2), square(harmless / 2)};
      record_ = Record::none;
      if (probation_left_ > 0) jumped_from_ = Record::consistent;
    }
    correction_ = correction;
    belief_ = belief;
  }

  /// ADMM has solved for it, in a step from its claim if it is believed, and otherwise from its correction.
  void refine(const Point& step) { correction_ = is_excluded() ? correction_ + step : step; }

  /// The epoch's verdict is in.
  void conclude(Record record, bool refuted, const Spread& variance) {
    // A record outlasts a brief lapse, as when a link is blocked.
    if (record >= record_ || record_age_ > assume::readmission || is_excluded()) {
      record_ = is_excluded() ? Record::none : record;
      record_age_ = 0;
    }
    variance_ = variance;
    if (refuted) unrefuted_for_ = 0;
    was_refuted_ = is_excluded() && (was_refuted_ || refuted);
  }

 private:
  Belief belief_ = Belief::believed;
  Record record_ = Record::none;
  Record jumped_from_ = Record::none;
  bool has_fix_ = true;
  bool was_refuted_ = false;
  double self_report_left_ = 0;  ///< s more
  double record_age_ = 0;        ///< s
  double probation_left_ = 0;    ///< s for which a jump still counts, though its claim has come to fit again
  Point correction_;
  Spread variance_;
  double unrefuted_for_ = 0;  ///< s
  Point predicted_;           ///< the correction, before this epoch's readings
  Point rate_;
  Point surge_;  ///< the rate's recent change
  Point jumps_;  ///< the sum of its jumps
};

}  // namespace rangeguard::detail
