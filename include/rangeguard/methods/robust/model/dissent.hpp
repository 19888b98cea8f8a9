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
      if (side_ != 0) end();
      return;
    }
    const double gate = sigmas::agreement * std::sqrt(variance);
    const std::int8_t side = excess > 0 ? 1 : -1;
    if (side != side_) end();
    side_ = side;

    const bool settled = seconds_ >= filter_settling;
    if (stepped && settled && excess > (1 + scatter) * double(peak_) + gate) ++steps_;
    if (stepped || !settled) peak_ = (std::max)(peak_, float(excess));
    seconds_ += float(step);
    if (new_reading || readings_ == 0) ++readings_;
    sudden_ = sudden_ || stepped;
    crept_ = excess > double(peak_) + 2 * gate;
  }

  /// Each reading's own excess, and the variance that it would have on a clear path.
  void note_reading(double excess, double variance) {
    const auto change = float(excess) - std::exchange(last_, float(excess));
    // Motion gives successive changes one sign. Noise gives them the product -variance.
    const float sample = std::clamp(-change * last_change_ / float(variance), -roughest, roughest);
    if (side_ > 0 && is_repeated()) roughness_ += (sample - roughness_) / (std::min)(readings_, memory);
    last_change_ = side_ > 0 ? change : 0;
  }

  /// It reads long, by more and less in turn, as only an echo does.
  bool is_rough() const { return roughness_ > rough; }
  bool reads_long() const { return side_ > 0; }
  bool reads_short() const { return side_ < 0; }
  bool is_repeated() const { return readings_ > 1; }
  bool began_with_step() const { return sudden_; }

  /// Neither a blocked path nor a wild reading explains it any more.
  bool is_lasting() const {
    if (side_ <= 0) return readings_ > 2;
    return !is_rough() && (crept_ || double(seconds_) > assume::longest_blockage || steps_ > 2);
  }

 private:
  static constexpr double scatter = 0.2;          ///< of a blocked path's excess, from reading to reading
  static constexpr float filter_settling = 0.5F;  ///< s in which a step too small to tell has shown in full

  static constexpr float rough = 3;      ///< times the variance on a clear path
  static constexpr float roughest = 20;  ///< so that one wild reading makes no link rough
  static constexpr float memory = 10;    ///< readings

  void end() {
    const float last = last_;
    *this = {};
    last_ = last;
  }

  float last_ = 0;
  float last_change_ = 0;
  float roughness_ = 0;
  float seconds_ = 0;
  float peak_ = 0;  ///< the highest excess that a step has led to
  float readings_ = 0;
  float steps_ = 0;  ///< to a new peak, after the first
  std::int8_t side_ = 0;
  bool sudden_ = false;
  bool crept_ = false;  ///< it has grown without a step
};

}  // namespace rangeguard::detail
