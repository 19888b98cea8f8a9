#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "rangeguard/methods/robust/assumptions.hpp"

namespace rangeguard::detail {

/// How a range has disagreed with the two claims. A blocked path reads long, sets in at a step, holds its
/// value, and ends.
class Dissent {
 public:
  /// `excess` is the range less the claimed distance, which has this variance while all is well.
  void follow(double excess, double variance, double step, bool new_reading, bool stepped) {
    if (excess * excess <= sigmas::agreement * sigmas::agreement * variance) {
      if (side_ != 0) *this = {};
      return;
    }
    const double gate = sigmas::agreement * std::sqrt(variance);
    const std::int8_t side = excess > 0 ? 1 : -1;
    if (side != side_) *this = {};

    side_ = side;

    if (stepped || seconds_ < filter_settling) peak_ = (std::max)(peak_, float(excess));
    seconds_ += float(step);
    if (new_reading || readings_ == 0) ++readings_;
    sudden_ = sudden_ || stepped;
    crept_ = excess > double(peak_) + 2 * gate;
  }

  bool reads_long() const { return side_ > 0; }
  bool reads_short() const { return side_ < 0; }
  bool is_repeated() const { return readings_ > 1; }
  bool began_with_step() const { return sudden_; }

  /// Neither a blocked path nor a wild reading explains it any more.
  bool is_lasting() const {
    return side_ <= 0 ? readings_ > 2 : crept_ || double(seconds_) > assume::longest_blockage;
  }

 private:
  static constexpr float filter_settling = 0.5F;  ///< s in which a step too small to tell has shown in full

  float seconds_ = 0;
  float peak_ = 0;  ///< the highest excess that a step has led to
  float readings_ = 0;
  std::int8_t side_ = 0;
  bool sudden_ = false;
  bool crept_ = false;  ///< it has grown without a step
};

}  // namespace rangeguard::detail
