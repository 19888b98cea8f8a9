#pragma once

#include <algorithm>
#include <array>
#include <bitset>
#include <cstdint>
#include <cstring>

#include "rangeguard/methods/robust/model/noise.hpp"
#include "rangeguard/methods/robust/neighbourhood.hpp"
#include "rangeguard/methods/robust/protection/separation.hpp"

namespace rangeguard::detail {

/// Solution separation on one neighbourhood, over every cluster that the rest of it would outvote.
template <class Scene>
class ClusterTest {
 public:
  /// The clusters are those about its first `centres` robots. So many `anchors` hold its frame.
  ClusterTest(const Scene& scene, const Neighbourhood& around, Index centres, Index anchors)
      : scene_(scene), around_(around), anchors_(anchors) {
    for (Index k = 0; k < around.size(); ++k) {
      for (const Edge& edge : scene.swarm.system.pairs.of(around[k]))
        prefetch(scene.swarm.system.pairs.terms[edge.term]);
      for (int axis = 0; axis < Scene::dim; ++axis)
        places_[std::size_t(axis)][k] = float((scene.position(around[k]) - scene.position(around[0]))[axis]);
      voters_ |= Set{!scene.is_self_evident(around[k]) && !scene.is_anchor(around[k])} << k;
      believed_ |= Set{scene.peers[around[k]].is_believed()} << k;
      found_[k].reach = found_[k].bound = 0;
    }
    voter_count_ = Index(count(voters_));
    // Claims that have no vote are outvoted however many they are.
    const Set suspects = (is_outvoted(2) ? voters_ : 0) | (believed_ & ~voters_);
    if (around.size() < 2 || suspects == 0 || !is_outvoted(0)) return;
    // What was learned of the scale and the bias may have absorbed a fault, so they are as unknown as ever.
    Joint joint(around.size(),
                {square(assume::scale_spread), square(assume::bias_spread * scene.options().range_sigma)});
    for (Index k = 0; k < around.size(); ++k) add_member(joint, k);
    joint.solve();
    for (Index centre = 0; centre < (std::min)(centres, around.size()); ++centre) {
      if (holds(suspects, centre)) test_clusters_about(centre, joint);
    }
  }

  const ClusterReach& operator[](Index member) const { return found_[member]; }

 private:
  using Joint = Separation<Scene::dim>;
  using Gradient = typename Joint::Gradient;
  using Set = std::uint32_t;  ///< of members
  static constexpr Index most = Joint::most;

  /// Which of a member's links agree.
  struct Ties {
    void add(Index place, bool agrees) {
      const auto other = Set(std::uint64_t{1} << place);  // none, if it is outside
      agreeing |= agrees ? other : 0;
      opposing |= agrees ? 0 : other;
      outer_lead += other != 0 ? 0 : agrees ? 1 : -1;
    }
    /// Its links to the cluster no longer leave it, and the others do.
    int lead_on_joining(Set cluster) const {
      const auto lead_among = [&](Set set) { return count(agreeing & set) - count(opposing & set); };
      return outer_lead + lead_among(~cluster) - lead_among(cluster);
    }

    Set agreeing = 0;
    Set opposing = 0;
    int outer_lead = 0;
  };

  static int count(Set set) { return int(std::bitset<most>(set).count()); }
  static bool holds(Set set, Index member) { return (set >> member & 1U) != 0; }
  bool is_outvoted(Index votes) const {
    return anchors_ >= assume::frame_points || 2 * votes < voter_count_ + 2 * anchors_;
  }

  /// An excluded robot's position is all but free, and no claim counts as so sharp that floats would lose the
  /// links. A robot outside the neighbourhood is no unknown, and counts as noise.
  void add_member(Joint& joint, Index member) {
    const Index robot = around_[member];
    const Spread& stated = scene_.peers[robot].variance;
    const Spread prior =
        holds(believed_, member)
            ? Spread{(std::max)(stated.horizontal, square(scene_.options().range_sigma / 4)), stated.vertical}
            : Spread{scene_.vaguest(), scene_.vaguest()};
    joint.add_member(member, prior, [&](const auto& add, const auto& couple) {
      for_each_link(scene_.swarm, robot, [&](const auto& /*link*/, const auto& term, const Edge& edge) {
        const float range = term.is_range ? term.fit.length : 0;
        double variance = range > 0 ? variance_in_cluster(scene_, double(range), robot, edge.other) : 0;
        float members = 1;
        term.for_each_other(edge, [&](Index other, std::size_t role) {
          const bool is_member = around_.place_of(other) != Neighbourhood::outside;
          members += float(is_member);
          variance += double(!is_member) * outsider_variance(scene_.peers[other], term.gradient_of(role));
        });
        const float weight = term.fit.weight / (1 + term.fit.weight * float(variance));
        add(Gradient::of(term.gradient_of(edge.role)), weight, float(term.residual), range, members);
        term.for_each_other(edge, [&](Index other, std::size_t role) {
          const Index place = around_.place_of(other);
          couple(place, Gradient::of(term.gradient_of(role)));
          if (!term.fit.muted) ties_[member].add(place, term.fit.agrees());
        });
      });
    });
  }

  /// A cluster is the centre and the nearest others that hang together with it by links that agree.
  void test_clusters_about(Index centre, const Joint& joint) {
    const auto distances = distances_from(centre);
    typename Joint::SharedShift cluster(joint);
    std::array<Index, most> members;
    std::array<ClusterReach, most> reaches;

    Index size = 0;
    int lead = 0;  // of the links that leave it and agree, over those that do not
    for (Set border = Set{1} << centre, inside = 0, votes = 0; border != 0; ++size) {
      const Index member = members[size] = nearest(distances, border);
      if (!is_outvoted(votes += Index{holds(voters_, member)})) break;
      inside |= Set{1} << member;
      border = (border | ties_[member].agreeing) & ~inside;
      cluster.add(member);
      lead += ties_[member].lead_on_joining(inside);
      // Where most of them disagree, the rest may agree by chance.
      const Ellipse shift = size == 0 || (inside & believed_) == 0 ? Ellipse()
                            : lead < 0                             ? Ellipse::blind()
                                                                   : cluster.estimate();
      const double length = shift.centre().norm();
      const double sigma = square_root(shift.major());
      reaches[size] = {length + scene_.clearance * sigma, length + sigmas::protection * sigma, shift};
    }
    for (ClusterReach larger{0, 0}; size-- > 0;) {
      larger.widen(reaches[size]);
      found_[members[size]].widen(larger);
    }
  }

  /// The bits of positive floats are in their order. The last few here say which member each is of, so that
  /// the nearest is found without a branch.
  std::array<std::int32_t, most> distances_from(Index centre) const {
    std::array<std::int32_t, most> keys;
    for (Index k = 0; k < most; ++k) {
      float squared = 0;
      for (const auto& axis : places_) squared += square(axis[k] - axis[centre]);
      std::memcpy(&keys[k], &squared, sizeof squared);
      keys[k] = (keys[k] & (INT32_MAX - std::int32_t{most - 1})) + std::int32_t(k);
    }
    return keys;
  }

  static Index nearest(const std::array<std::int32_t, most>& distances, Set among) {
    std::int32_t least = INT32_MAX;
    for (Index k = 0; k < most; ++k)
      least = (std::min)(least, distances[k] | (std::int32_t(~among >> k & 1U) * INT32_MAX));
    return Index(least) % most;
  }

  const Scene& scene_;
  const Neighbourhood& around_;
  Index anchors_;
  Index voter_count_ = 0;
  Set voters_ = 0;
  Set believed_ = 0;
  std::array<Ties, most> ties_;
  std::array<std::array<float, most>, Scene::dim> places_{};  ///< axis by axis
  std::array<ClusterReach, most> found_;
};

}  // namespace rangeguard::detail
