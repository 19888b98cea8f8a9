#pragma once

#include <cstdint>

#include "rangeguard/core/records.hpp"
#include "rangeguard/methods/robust/sensors/outlier_cost.hpp"

namespace rangeguard::detail {

/// How a range has disagreed with the two claims. A blocked path reads long, sets in at a step, holds its
/// value, and ends. The less a disagreement looks like that, the more it costs to blame the link.
template <class Number>
class Dissent {
 public:
  using Holds = MaskOf<Number>;

  /// `excess` is the range less the claimed distance, which has this variance while all is well.
  void follow(Number excess, Number variance, Number step, Holds new_reading, Holds stepped) {
    const Number gate = float(sigmas::agreement) * square_root(variance);
    const Holds dissents = magnitude(excess) > gate;
    if (!any(dissents || side_ != 0)) return;
    const Number one = dissents ? splat<Number>(1) : Number{};
    const Number side = excess > 0 ? one : -one;
    end(side != side_);
    side_ = side;

    const Holds settled = seconds_ >= filter_settling;
    steps_ += stepped && settled && excess > (1 + scatter) * peak_ + gate ? one : Number{};
    peak_ = stepped || !settled ? greater(peak_, one * excess) : peak_;
    seconds_ += one * step;
    readings_ += new_reading || readings_ == 0 ? one : Number{};
    flags_.set(Onset::sudden, dissents && (stepped || flags_.has(Onset::sudden)));
    flags_.set(Onset::crept, dissents && excess > peak_ + 2 * gate);
  }

  void end(Holds where) {
    const auto clear = [&](auto&... numbers) { ((numbers = where ? Number{} : numbers), ...); };
    clear(seconds_, peak_, side_, readings_, steps_);
    flags_.clear(Onset::sudden, where);
    flags_.clear(Onset::crept, where);
  }

  OutlierCost outlier_cost(double alert_limit) const {
    OutlierCost price = OutlierCost::of_range(alert_limit);
    if (side_ > 0) {
      const double onset = began_with_step() ? cost::blocked_link : cost::wild_reading;
      price.reads_long = flags_.has(Onset::crept) ? cost::bad_link : onset + unlike_blockage();
    }
    if (side_ < 0 && readings_ > 1) price.reads_short = cost::bad_link;
    return price;
  }

  bool began_with_step() const { return flags_.has(Onset::sudden); }

  /// Neither a blocked path nor a wild reading explains it any more.
  bool is_lasting() const {
    if (side_ <= 0) return readings_ > 2;
    return flags_.has(Onset::crept) || double(seconds_) > assume::longest_blockage || steps_ > 2;
  }

 private:
  static constexpr float scatter = 0.2F;          ///< of a blocked path's excess, from reading to reading
  static constexpr float filter_settling = 0.5F;  ///< s in which a step too small to tell has shown in full

  enum class Onset : std::uint8_t {
    sudden = 1,
    crept = 2,  ///< it has grown without a step
  };

  double unlike_blockage() const {
    return cost::still_blocked * double(seconds_) + cost::blocked_anew * double(steps_);
  }

  Number seconds_{};
  Number peak_{};  ///< the highest excess that a step has led to
  Number side_{};  ///< 1 while it reads long, -1 while it reads short
  Number readings_{};
  Number steps_{};  ///< to a new peak, after the first
  Flags<Onset, Number> flags_;
};

}  // namespace rangeguard::detail
