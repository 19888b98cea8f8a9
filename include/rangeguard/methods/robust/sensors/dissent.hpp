#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "rangeguard/core/vector.hpp"
#include "rangeguard/methods/robust/assumptions.hpp"

namespace rangeguard::detail {

/// What it costs to blame a link itself for a residual.
struct OutlierCost {
  double reads_long = cost::wild_reading;
  double per_metre = 0;  ///< that it reads long
  double reads_short = cost::wild_reading;

  static OutlierCost of_range(double alert_limit) {
    return {cost::blocked_link, 1 / (assume::blocked_excess * (std::min)(alert_limit, 1.0)),
            cost::wild_reading};
  }

  /// Of a link with this residual, whether it is sound or not.
  double operator()(double residual, double inverse_variance) const {
    const double outlier =
        residual > 0
            ? (std::min)(reads_long + (std::min)(per_metre * residual, cost::plausible), cost::bad_link)
            : reads_short;
    return (std::min)(residual * residual * inverse_variance / 2, outlier);
  }
};

/// Spoofs and drift are mostly horizontal, so a wrong height is a further thing to explain.
template <int Dim>
double height_cost(const Vector<Dim>& offset, double alert_limit) {
  return (std::min)(vertical_squared(offset) / square(assume::height_error * alert_limit) / 2,
                    cost::false_height);
}

/// How a range has disagreed with the two claims. A blocked path reads long, sets in at a step, holds its
/// value, and ends. The less a disagreement looks like that, the more it costs to blame the link.
class Dissent {
 public:
  /// `excess` is the range less the claimed distance, which has this variance while all is well.
  void follow(double excess, double variance, double step, bool new_reading, bool stepped) {
    const std::int8_t side = square(excess) <= square(sigmas::agreement) * variance ? 0 : excess > 0 ? 1 : -1;
    if (side != side_) *this = {};
    side_ = side;
    if (side == 0) return;
    const double gate = sigmas::agreement * std::sqrt(variance);
    const bool settled = seconds_ >= filter_settling;
    if (stepped && settled && excess > (1 + scatter) * double(peak_) + gate && steps_ < INT8_MAX) ++steps_;
    if (stepped || !settled) peak_ = (std::max)(peak_, float(excess));
    sudden_ = sudden_ || stepped;

    seconds_ += float(step);
    if ((new_reading || readings_ == 0) && readings_ < INT8_MAX) ++readings_;
    crept_ = excess > double(peak_) + 2 * gate;
  }

  void end() {
    if (side_ != 0) *this = {};
  }

  OutlierCost outlier_cost(double alert_limit) const {
    OutlierCost price = OutlierCost::of_range(alert_limit);
    if (side_ > 0)
      price.reads_long =
          crept_ ? cost::bad_link : (sudden_ ? cost::blocked_link : cost::wild_reading) + unlike_blockage();
    if (side_ < 0 && readings_ > 1) price.reads_short = cost::bad_link;
    return price;
  }

  bool began_with_step() const { return sudden_; }

  /// Neither a blocked path nor a wild reading explains it any more.
  bool is_lasting() const {
    if (side_ > 0) return crept_ || double(seconds_) > assume::longest_blockage || steps_ > 2;
    return readings_ > 2;
  }

 private:
  static constexpr double scatter = 0.2;  ///< of the excess of a blocked path, from reading to reading
  static constexpr float filter_settling =
      0.5F;  ///< s, within which a step too small to tell has shown in full

  double unlike_blockage() const {
    return cost::still_blocked * double(seconds_) + cost::blocked_anew * steps_;
  }

  float seconds_ = 0;
  float peak_ = 0;  ///< the highest excess that a step has led to
  std::int8_t side_ = 0;
  std::int8_t readings_ = 0;
  std::int8_t steps_ = 0;  ///< to a new peak, after the first
  bool sudden_ = false;
  bool crept_ = false;  ///< it has grown without a step
};

}  // namespace rangeguard::detail
