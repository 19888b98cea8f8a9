// The readings that wait in a batch's links, and what they say of the robots' errors.
#pragma once

#include <algorithm>
#include <cstddef>

#include "rangeguard/methods/robust/sensors/range_batch.hpp"

namespace rangeguard::detail {

/// A reading of each link of a batch.
struct Readings {
  Mask from_second{};  ///< the link's second robot measured it
  Floats age{};
  Doubles metres{};
  Floats change{};
  Floats count{};   ///< how many it is the mean of; zero for a single one without levers
  Mask is_first{};  ///< of its two radios, so that `change` means nothing
};

template <class Scene>
Readings readings_of(const RangeBatch<Scene>& batch, std::size_t way) {
  const auto reading = [&](std::size_t k) -> const auto& {
    return batch.links[k]->readings[way];
  };
  Readings result;
  result.from_second = splat(double(way)) > 0;
  result.age = batch.reading_ages[way];
  result.metres = collect_doubles([&](std::size_t k) { return reading(k).metres; });
  result.change = collect<Floats>([&](std::size_t k) { return reading(k).change; });
  if (!batch.scene.swarm.rig.empty())
    result.count = collect<Floats>([&](std::size_t k) { return reading(k).merged; });
  result.is_first = result.change == narrow(result.metres) || result.change == float(-never);
  return result;
}

inline Readings select(Mask holds, const Readings& chosen, const Readings& otherwise) {
  const auto pick = [&](auto field) { return holds ? chosen.*field : otherwise.*field; };
  return {
      pick(&Readings::from_second), pick(&Readings::age),   select(holds, chosen.metres, otherwise.metres),
      pick(&Readings::change),      pick(&Readings::count), pick(&Readings::is_first)};
}

/// A reading, with what the robots claimed when it was measured.
template <int Dim>
struct Observation {
  RangeSample<Floats> sample;
  Doubles metres;
  Axes<Dim, Doubles> baseline;
};

template <int Dim>
struct Levers {
  Axes<Dim, Floats> arm;
  Floats variance{};
};

template <class Scene>
[[gnu::noinline]] Levers<Scene::dim> levers_of(const RangeBatch<Scene>& batch, const Readings& readings) {
  Levers<Scene::dim> levers;
  for (std::size_t k = 0; k < batch.lanes; ++k) {
    const std::size_t way = lane(readings.from_second, k) ? 1 : 0;
    if (batch.links[k]->readings[way].merged == 0) continue;
    const auto& lever = batch.scene.swarm.ranges.extra(*batch.links[k])[way];
    levers.arm.set(k, lever.arm);
    set_lane(levers.variance, k, double(lever.variance));
  }
  return levers;
}

template <class Scene>
Observation<Scene::dim> observe(const RangeBatch<Scene>& batch, const Readings& readings) {
  constexpr int dim = Scene::dim;
  const Floats age = readings.age;
  const Levers<dim> levers = batch.scene.swarm.rig.empty() ? Levers<dim>{} : levers_of(batch, readings);
  const Axes<dim, Floats> closing = batch.first.velocity - batch.second.velocity;
  const auto baseline = batch.difference(&Peer<dim>::claim) + widen(levers.arm - age * closing);
  const auto separation = batch.separation(baseline, age);
  const Doubles squared = separation.squared();

  const Floats mistimed = square(float(assume::stamp_error) * closing.dot(narrow(separation))) /
                          (narrow(squared) + float(square(coincident<double>)));
  const Floats independent = lesser(greater(readings.count, splat(1)), splat(assume::independent_readings));
  return {{age, narrow(batch.distance(readings.metres) - square_root(squared)),
           float(square(batch.scene.options().range_sigma)) / independent,
           batch.first.carry_variance(age) + batch.second.carry_variance(age) + levers.variance + mistimed},
          readings.metres,
          baseline};
}

}  // namespace rangeguard::detail
