// The explanation that a robot's claim is right, and its radio's bias is not what was thought.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "rangeguard/methods/robust/explanations/hypotheses.hpp"

namespace rangeguard::detail {

struct BiasedRadio {
  double bias = 0;  ///< m to add to the radio's
  double cost = cost::impossible;
};

template <class Scene>
BiasedRadio blame_radio(Hypotheses<Scene>& hypotheses) {
  const auto spheres = hypotheses.sound.ranges();
  const Radio& radio = hypotheses.state.radio;
  const double limit = hypotheses.scene.limit();
  if (spheres.size() <= Scene::dim || hypotheses.claim.cost < cost::fault ||
      hypotheses.scene.is_self_evident(hypotheses.robot))
    return {};

  std::array<double, Witnesses<Scene>::most> excess{};
  for (std::size_t k = 0; k < spheres.size(); ++k) excess[k] = spheres.first[k].excess();
  const auto median = excess.begin() + spheres.size() / 2;
  std::nth_element(excess.begin(), median, excess.begin() + spheres.size());
  const double total =
      std::clamp(radio.bias() + *median, -assume::largest_bias * limit, assume::largest_bias * limit);

  // A radio met for the first time may well be odd, and an odd one may turn out typical. A known bias may
  // also step, as when a radio restarts; but what creeps within seconds is a position.
  const bool likely = radio.is_new() || 2 * std::abs(total) < std::abs(radio.bias());
  const bool stepped =
      2 * hypotheses.count_ranges([](const auto& each) { return each.sudden; }) > int(spheres.size());
  if (!likely && (hypotheses.standing.is_excluded() || !stepped)) return {};

  const double change = total - radio.bias();
  hypotheses.sound.add_bias(change);
  const double links = hypotheses.near_claim().cost;
  hypotheses.sound.add_bias(-change);
  const double reads_short =
      total < -assume::trusted_sigma * limit ? cost::plausible : 0;  // delays only lengthen
  return {change, links + cost::fault * square(total / (std::min)(limit, assume::wild_bias)) + reads_short +
                      (likely ? cost::odd_radio : cost::changed_radio)};
}

}  // namespace rangeguard::detail
