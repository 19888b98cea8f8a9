#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "rangeguard/core/axes.hpp"
#include "rangeguard/core/spread.hpp"
#include "rangeguard/methods/robust/assumptions.hpp"

namespace rangeguard::detail {

/// The share of an estimate to keep, as in a Wiener filter.
inline double shrinkage(double squared, double noise) {
  return squared / (squared + noise);
}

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
  /// Most errors stand still, so a rate that the links' noise could have made counts for little.
  Point rate(double limit) const {
    return shrinkage(rate_.squared(), square(2 * assume::drift * limit)) * rate_;
  }
  /// m²/s², from how much the rate has lately had to change.
  double rate_variance() const { return 2 * surge_.horizontal_squared(); }
  /// Of an excluded robot's position.
  const Spread& variance() const { return variance_; }

  /// Its claim agreed with its links and then jumped, which no robot does.
  bool has_jumped() const {
    return jumped_from_ == Record::cleared ||
           (jumped_from_ == Record::consistent && unrefuted_for_ < assume::jump_memory / 2);
  }

  /// Its claims broke off while it was believed, and its links have yet to bear out those since. A spoofer
  /// first breaks the fix.
  bool was_interrupted() const { return unproven_for_ > 0; }

  /// Where to put it along directions that its links cannot see: where it was before any jump, or at its
  /// claim.
  Point expected() const { return has_jumped() ? -jumps_ : Point{}; }

  /// Its claim is in doubt without a look at any range, and has no vote.
  bool is_discredited() const {
    return has_jumped() || !has_fix_ || was_interrupted() || self_report_left_ > 0;
  }

  /// It stays excluded for as long as its links say nothing for its claim. Robots cannot leap, so an error
  /// that they have just shown is still there, and so is one that came with a break.
  bool bears_burden_of_proof() const {
    return is_excluded() && (unrefuted_for_ < assume::readmission / 2 || is_discredited());
  }

  /// Time passes. An excluded robot's correction has a rate, which an alpha-beta filter learns over `memory`
  /// seconds.
  void advance(double step, double memory, double limit) {
    self_report_left_ -= step;
    if (!is_excluded() || step == 0) return;
    Point change = (correction_ - predicted_) / memory;
    const double most = assume::hardest_turn * step;
    if (change.squared() > square(most)) change *= most / change.norm();
    const double kept = memory / (memory + step);
    rate_ += change;
    surge_ = kept * surge_ + change;
    if constexpr (Dim == 3) rate_.z *= kept;  // heights are the least certain, and seldom run on
    if (has_fix_) rate_ *= assume::jump_memory / (assume::jump_memory + step);  // a drift ends
    predicted_ = correction_ += (std::min)(step, memory) * rate(limit);
    unrefuted_for_ += step;
  }

  /// Its claim has moved by `shift`, in a jump or over a gap. The robot has not, so the correction takes up
  /// the difference.
  void rebase(const Point& shift, bool jumped, double harmless) {
    if (!is_excluded()) {
      const Record record = record_;
      exclude(correction_, record == Record::none ? Belief::unlocated : Belief::located, harmless);
      // A claim may jump to mend an error that its links could not see, but by no more than its bound.
      if (jumped)
        jumped_from_ = record == Record::consistent && shift.horizontal_squared() > square(bound_)
                           ? Record::cleared
                           : record;
    }

    correction_ -= shift;
    predicted_ -= shift;
    if (!jumped) return;
    jumps_ += shift;
    unrefuted_for_ = 0;
    // One that has come most of the way back may have been mended, and is as after a gap.
    if (jumps_.norm() > (std::max)(harmless, shift.norm() / 4)) return;
    jumped_from_ = Record::none;
    if (jumps_.norm() > harmless) unproven_for_ = assume::readmission;
  }

  /// Its claims have stopped, and coast. The correction carries whatever else it does.
  void lose_fix(double harmless) {
    if (!is_excluded()) {
      exclude(correction_, Belief::located, harmless);
      was_only_silent_ = !was_interrupted();
      unproven_for_ = assume::readmission;
    }

    has_fix_ = false;
  }

  /// If its claims are `unbroken`, they were only held up on their way.
  void regain_fix(bool unbroken) {
    has_fix_ = true;
    if (!std::exchange(was_only_silent_, false) || !unbroken) return;
    unproven_for_ = 0;
    correction_ = {};
    believe();
  }

  /// Its claim is the best explanation again.
  void believe() {
    Standing fresh;
    fresh.unproven_for_ = has_jumped() ? assume::readmission : unproven_for_;
    fresh.self_report_left_ = self_report_left_;
    *this = fresh;
  }

  /// There is nobody to hold its claim against. One that is back from a pause has still to be borne out.
  void start_afresh() {
    jumped_from_ = Record::none;
    believe();
  }

  /// A witness that knows better has spoken: its own agent, or for an anchor a robot that is cleared.
  void hear(bool reports_fault) { self_report_left_ = reports_fault ? assume::self_report : 0; }

  /// Another position explains its links better. `harmless` serves as its sigma until they give one.
  void exclude(const Point& correction, Belief belief, double harmless) {
    if (!is_excluded()) {
      predicted_ = correction;
      variance_ = {square(harmless / 2), square(harmless / 2)};
      record_ = Record::none;
    }
    correction_ = correction;
    belief_ = belief;
  }

  /// ADMM has solved for it, in a step from its claim if it is believed, and otherwise from its correction.
  void refine(const Point& step) { correction_ = is_excluded() ? correction_ + step : step; }

  /// All its links have agreed with its claim for so long.
  void bear_out(double step) { unproven_for_ -= step; }

  /// The epoch's verdict is in.
  void conclude(Record record, bool refuted, const Spread& variance, double bound) {
    bound_ = bound;
    record_ = is_excluded() ? Record::none : record;
    variance_ = variance;
    if (refuted && has_fix_) unrefuted_for_ = 0;
  }

 private:
  Belief belief_ = Belief::believed;
  Record record_ = Record::none;
  Record jumped_from_ = Record::none;
  bool has_fix_ = true;
  bool was_only_silent_ = false;  ///< nothing else stood against it when it lost its fix
  double self_report_left_ = 0;   ///< s more
  double unproven_for_ = 0;       ///< s more in which all its links must agree
  double unrefuted_for_ = 0;      ///< s
  double bound_ = 0;              ///< m, of its last verdict
  Point correction_;
  Spread variance_;
  Point predicted_;  ///< the correction, before this epoch's readings
  Point rate_;

  Point surge_;  ///< the rate's recent change
  Point jumps_;  ///< the sum of its jumps
};

}  // namespace rangeguard::detail
