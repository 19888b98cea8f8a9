#pragma once

#include "rangeguard/core/symmetric.hpp"

namespace rangeguard::detail {

/// What all of a swarm's ranges have in common: reading = scale · distance + bias + the two radios' own
/// biases.
struct RangeCalibration {
  double scale = 1;
  double inverse_scale = 1;
  double bias = 0;              ///< m
  double given_bias = 0;        ///< m, from an earlier flight
  double extra_variance = 0;    ///< m² of lasting error beyond the stated noise
  double support = 1;           ///< the share of links that have borne it out
  bool fine_and_noisy = false;  ///< most links rule out repeats

  /// The share by which the scale has changed in flight. No radio's does, so the claims have closed in or
  /// spread out by as much.
  double stretch = 0;
  bool is_stretched = false;  ///< by more than chance

  Symmetric<2> covariance;  ///< of the scale and the bias

  /// m² by which all ranges of this length may be off together.
  double variance_at(double length) const {
    return covariance.xx * square(length) + 2 * covariance.xy * length + covariance.yy;
  }

  double distance(double metres, double radio_biases) const {
    return (metres - bias - radio_biases) * inverse_scale;
  }

  void set_scale(double to) {
    scale = to;
    inverse_scale = 1 / to;
  }
};

}  // namespace rangeguard::detail
