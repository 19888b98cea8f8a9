#pragma once

#include <cmath>
#include <map>
#include <stdexcept>
#include <string>

#include "rangeguard/core/id.hpp"
#include "rangeguard/core/vector.hpp"

namespace rangeguard {

/// What a flight has shown of the radios: a range between two robots reads `range_scale` × their distance +
/// `range_bias` + both their `radio_biases`. Lengths are in metres.
struct Calibration {
  double range_scale = 1;
  double range_bias = 0;
  std::map<RobotId, double> radio_biases;  ///< by robot or anchor
};

/// Throws std::invalid_argument, naming the field, unless every value is usable.
inline void validate(const Calibration& calibration) {
  const auto require_length = [](double metres, const std::string& name) {
    if (!(std::abs(metres) <= detail::max_coordinate))
      throw std::invalid_argument(name + " must be finite, and within 1e9 m");
  };
  if (!(calibration.range_scale >= 0.8 && calibration.range_scale <= 1.25))
    throw std::invalid_argument("range_scale must be a number from 0.8 to 1.25");
  require_length(calibration.range_bias, "range_bias");
  for (const auto& [id, bias] : calibration.radio_biases)
    require_length(bias, "the radio bias of " + std::to_string(id));
}

}  // namespace rangeguard
