#pragma once

#include "rangeguard/core/symmetric.hpp"

namespace rangeguard::detail {

/// What all of a swarm's ranges have in common: reading = scale · distance + bias + the two radios' own
/// biases.
struct Calibration {
  double inverse_scale = 1;
  double bias = 0;              ///< m
  double extra_variance = 0;    ///< m² of lasting error beyond the stated noise
  bool fine_and_noisy = false;  ///< most links rule out repeats

  Symmetric<2> covariance;  ///< of the scale and the bias

  /// m² by which all ranges of this length may be off together.
  double variance_at(double length) const {
    return covariance.xx * square(length) + 2 * covariance.xy * length + covariance.yy;
  }

  template <class Number>
  Number distance(const Number& metres, const Number& radio_biases) const {
    return (metres - bias - radio_biases) * inverse_scale;
  }
  double scale() const { return 1 / inverse_scale; }
};

}  // namespace rangeguard::detail
