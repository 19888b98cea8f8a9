#pragma once

#include <cmath>
#include <limits>

#include "rangeguard/methods/robust/assumptions.hpp"
#include "rangeguard/methods/robust/model/calibration.hpp"

namespace rangeguard::detail {

/// A radio's scale never changes in flight. So this holds the scale that the ranges show against the one that
/// was found first, or since on a much better sample, and lays any change to the claims.
class ScaleWatch {
 public:
  ScaleWatch() = default;
  /// From an earlier flight.
  explicit ScaleWatch(double scale) : scale_(scale), variance_(0) {}

  bool knows_scale() const { return !std::isinf(variance_); }
  double scale() const { return scale_; }

  /// `variance` is that of the scale by the last sample, which is `trustworthy` if it could set the standard.
  void follow(RangeCalibration& calibration, double variance, bool trustworthy) {
    const double change = calibration.scale / scale_ - 1;
    calibration.stretch = square(change) > variance + variance_ ? change : 0;
    calibration.is_stretched = square(change) > square(sigmas::agreement) * (variance + variance_);
    if (calibration.is_stretched || !trustworthy || 2 * variance > variance_) return;
    scale_ = calibration.scale;
    variance_ = variance;
  }

 private:
  double scale_ = 1;
  double variance_ = std::numeric_limits<double>::infinity();
};

}  // namespace rangeguard::detail
