#pragma once

#include <algorithm>
#include <array>

#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// Some links with their robots, one link in each lane. Lanes that are left over repeat the last link.
template <class Scene>
struct RangeBatch {
  static constexpr int dim = Scene::dim;
  static constexpr std::size_t lanes = lane_count<float>;
  using Link = typename Scene::Swarm::RangeLink;
  using Points = Axes<dim, Doubles>;

  /// Of as many of these links as it has lanes for.
  RangeBatch(Scene& given, Slice<const Index> numbers)
      : scene(given), count((std::min)(numbers.size(), lanes)) {
    unrolled<lanes>([&](std::size_t k) {
      const Index number = numbers.first[(std::min)(k, count - 1)];
      links[k] = &given.swarm.ranges.links[number];
      terms[k] = &given.swarm.system.pairs.terms[number];
    });
    load_records<RangeFilter<float>>(track, [&](std::size_t k) { return &links[k]->state; });
    load_records<PeerRecord<dim, float>>(first, [&](std::size_t k) { return &peer(k, 0); });
    load_records<PeerRecord<dim, float>>(second, [&](std::size_t k) { return &peer(k, 1); });
    metres = collect_doubles([&](std::size_t k) { return links[k]->state.metres; });
    baseline = collect_points<dim>([&](std::size_t k) -> const auto& { return links[k]->state.baseline; });
    offsets = difference(&Peer<dim>::offset);
    reading_ages = {reading_age(0), reading_age(1)};
  }

  const Peer<dim>& peer(std::size_t k, std::size_t role) const { return scene.peers[links[k]->robots[role]]; }
  Mask either_is(PeerIs flag) const { return first.is(flag) || second.is(flag); }
  Mask is_between_claims() const { return first.is_believed() && second.is_believed(); }

  /// The first robot's point less the second's.
  Points difference(Axes<dim> Peer<dim>::*point) const {
    return collect_points<dim>([&](std::size_t k) -> const auto& { return peer(k, 0).*point; }) -
           collect_points<dim>([&](std::size_t k) -> const auto& { return peer(k, 1).*point; });
  }

  Doubles distance(const Doubles& range) const {
    return scene.calibration.distance(range, widen(first.bias + second.bias));
  }

  /// Between the radios, with the robots at their offsets.
  Points separation(const Points& claimed, Floats age) const {
    return claimed + offsets - widen(age * (first.rate - second.rate));
  }

  /// Takes the tracks' residuals at the robots' present offsets. Returns the gradients.
  Axes<dim, Floats> relinearize() {
    const Points apart = separation(baseline, track.age());
    const Doubles length = apart.norm();
    track.held.residual = track.is_empty() ? track.held.residual : narrow(distance(metres) - length);
    return direction_of(narrow(apart), narrow(length));
  }

  /// A range less the distance between the bare claims, given its residual.
  Floats excess(const Doubles& range, const Points& claimed, Floats residual) const {
    if (!any(!is_between_claims())) return residual;
    return is_between_claims() ? residual : narrow(distance(range) - claimed.norm());
  }

  void store_tracks() const {
    store_records<RangeFilter<float>>(track, [&](std::size_t k) { return &links[k]->state; });
  }

  void store_readings() const {
    unrolled<lanes>([&](std::size_t k) {
      links[k]->state.metres = lane(metres, k);
      for (int axis = 0; axis < dim; ++axis) links[k]->state.baseline[axis] = lane(baseline[axis], k);
      links[k]->unread = 0;
    });
  }

  /// Their duals stay.
  void store_terms(RangeTerm<dim, Floats> term) const {
    term.dual = collect<Floats>([&](std::size_t k) { return terms[k]->dual; });
    store_records<RangeTerm<dim>>(term, [&](std::size_t k) { return terms[k]; });
  }

  const Scene& scene;
  std::size_t count;
  Each<Link> links;
  Each<RangeTerm<dim>> terms;
  PeerRecord<dim, Floats> first;
  PeerRecord<dim, Floats> second;
  Points offsets;  ///< the first robot's less the second's
  RangeFilter<Floats> track;
  Doubles metres;
  Points baseline;
  std::array<Floats, 2> reading_ages;  ///< s, of the latest in each direction

 private:
  Floats reading_age(std::size_t way) const {
    return -narrow(collect_doubles([&](std::size_t k) { return links[k]->readings[way].time; }) -
                   scene.now());
  }
};

}  // namespace rangeguard::detail
