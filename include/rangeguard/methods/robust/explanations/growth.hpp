#pragma once

#include <array>
#include <cstring>
#include <limits>
#include <utility>

#include "rangeguard/methods/robust/explanations/patch.hpp"

namespace rangeguard::detail {

/// Finds which of a patch's robots are off by a given shift.
template <class Scene>
class Growth {
 public:
  static constexpr int dim = Scene::dim;
  using Membership = std::array<bool, Patch<Scene>::most_members + 1>;

  void reserve() { cuts_.reserve(Patch<Scene>::most_links); }

  /// From the bare claims, shifts one robot after another, always the cheapest, even while that costs more
  /// than it saves. The best set on the way is the cluster, as in the Kernighan-Lin heuristic. Anchors stay.
  [[gnu::noinline, gnu::flatten]] Membership grow(const Scene& scene, const Patch<Scene>& patch,
                                                  const Axes<dim>& shift, double slack) {
    price_moves(scene, patch, shift, slack);
    Membership inside{};
    Membership best{};
    float total = 0;
    float best_total = 0;
    for (Index next = cheapest(); change_[next] != barred; next = cheapest()) {
      total += std::exchange(change_[next], barred);
      inside[next] = true;
      for (const Index k : patch.links_of[next]) {
        const auto& ends = patch.links[k].ends;
        change_[ends[0] + ends[1] - next] -= cuts_[k];
      }
      if (total >= best_total) continue;
      best = inside;
      best_total = total;
    }
    return best;
  }

 private:
  static constexpr float barred = std::numeric_limits<float>::infinity();
  static constexpr std::size_t lanes = lane_count<float>;
  static_assert(Patch<Scene>::most_members % lanes == 0);

  void price_moves(const Scene& scene, const Patch<Scene>& patch, const Axes<dim>& shift, double slack) {
    change_.fill(barred);
    for (Index k = 0; k < patch.members.size(); ++k) {
      const Index robot = patch.members[k];
      if (!scene.is_anchor(robot))
        change_[k] = float(scene.is_self_evident(robot) ? -cost::fault : cost::shared_fault / 2);
    }
    cuts_.resize(patch.spheres.size() * lanes);
    const auto ahead = splat_point(shift);
    const Axes<dim, Doubles> origin;
    for (std::size_t block = 0; block < patch.spheres.size(); ++block) {
      const Spheres<dim>& some = patch.spheres[block];
      const Floats together = some.cost(some.residual(origin));
      const Floats first_alone = some.cost(some.residual(ahead), slack) - together;
      const Floats second_alone = some.cost(some.residual(origin - ahead), slack) - together;
      for (std::size_t k = 0; k < lanes; ++k) {
        const auto& ends = patch.link_in(block, k).ends;
        change_[ends[0]] += lane(first_alone, k);
        change_[ends[1]] += lane(second_alone, k);
        cuts_[block * lanes + k] = lane(first_alone + second_alone, k);
      }
    }
  }

  /// The first of equals.
  Index cheapest() const {
    constexpr auto least = [](auto a, auto b) { return lesser(a, b); };
    Floats lowest = splat(barred);
    Floats where{};
    for (std::size_t k = 0; k < Patch<Scene>::most_members; k += lanes) {
      Floats some;
      std::memcpy(&some, &change_[k], sizeof some);
      where = some < lowest ? lane_numbers() + float(k) : where;
      lowest = lesser(lowest, some);
    }
    return Index(fold(lowest == fold(lowest, least) ? where : splat(barred), least));
  }

  std::array<float, Patch<Scene>::most_members + 1>
      change_{};           ///< of the cost, if each robot is shifted next
  FlatArray<float> cuts_;  ///< for each link, what shifting each end alone costs, summed
};

}  // namespace rangeguard::detail
