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

/// A radio met for the first time may well be odd, and an odd one may turn out typical. But a known bias only
/// drifts, so what changes within seconds is a position.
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
  if (!radio.is_new() && 2 * std::abs(total) >= std::abs(radio.bias())) return {};

  const double change = total - radio.bias();
  hypotheses.sound.add_bias(change);
  const double links = hypotheses.near_claim().cost;
  hypotheses.sound.add_bias(-change);
  return {change, links + bias_cost(total, limit)};
}

}  // namespace rangeguard::detail
