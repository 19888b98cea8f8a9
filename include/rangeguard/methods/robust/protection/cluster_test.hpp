#pragma once

#include <algorithm>
#include <array>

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
    std::array<typename Joint::Member, Joint::most> members;
    for (Index k = 0; k < around.size(); ++k) {
      members[k] = {scene.position(around[k]), prior_variance(scene, around[k])};
      votes_[k] = !scene.is_self_evident(around[k]) && !scene.is_anchor(around[k]);
      voters_ += Index{votes_[k]};
      found_[k].reach = found_[k].bound = 0;
    }
    if (around.size() < 2 || !is_outvoted(2)) return;
    Joint joint({members.data(), members.data() + around.size()}, nuisance_variances(scene.options()));
    for (const Index robot : around.members()) add_links_of(robot, joint);
    joint.solve();
    for (Index centre = 0; centre < (std::min)(centres, around.size()); ++centre) {
      if (votes_[centre]) test_clusters_about(centre, joint);
    }
  }

  const ClusterReach& operator[](Index member) const { return found_[member]; }

 private:
  using Joint = Separation<Scene::dim>;
  using Point = typename Scene::Point;

  bool is_outvoted(Index votes) const {
    return anchors_ >= assume::frame_points || 2 * votes < voters_ + 2 * anchors_;
  }

  void add_links_of(Index robot, Joint& joint) const {
    const auto& system = scene_.swarm.system;
    for (const Edge& edge : system.pairs.of(robot)) {
      const auto& term = system.pairs.terms[edge.term];
      const Point gradient = edge.sign() * Point::of(term.gradient);
      const std::array<typename Joint::End, 2> ends = {{{robot, gradient}, {edge.other, -gradient}}};
      add_link({ends.data(), ends.data() + 2}, double(term.residual), term.fit, double(term.fit.length),
               joint);
    }
    for (const Edge& edge : system.wides.of(robot)) {
      const auto& term = system.wides.terms[edge.term];
      std::array<typename Joint::End, Scene::Swarm::Sensor::width> ends;
      for (std::size_t k = 0; k < term.arity; ++k) {
        const std::size_t role = (edge.role + k) % term.arity;
        ends[k] = {term.robots[role], Point::of(term.gradients[role])};
      }
      add_link({ends.data(), ends.data() + term.arity}, term.residual, term.fit, 0, joint);
    }
  }

  /// `ends` name robots. Each link goes in once, from the first of its members; robots outside count as
  /// noise.
  template <std::size_t Width>
  void add_link(Slice<const typename Joint::End> ends, double residual, const Fit<Width>& fit, double range,
                Joint& joint) const {
    if (!(fit.weight > 0)) return;
    std::array<typename Joint::End, Width> inside;
    std::size_t count = 0;
    double variance = joint_variance(fit, range, scene_.options());
    for (const auto& [robot, gradient] : ends) {
      const Index member = around_.place_of(robot);
      if (count > 0 && member < inside[0].member) return;
      if (member == Neighbourhood::outside) {
        variance += outsider_variance(scene_.peers[robot], gradient);
      } else {
        inside[count++] = {member, gradient};
      }
    }
    // Unused ends repeat the last member, with no gradient.
    for (std::size_t k = count; k < Width; ++k) inside[k].member = inside[count - 1].member;
    if constexpr (Width > 2)
      std::sort(inside.begin(), inside.end(),
                [](const auto& a, const auto& b) { return a.member < b.member; });
    joint.add_link(inside, residual, 1 / variance, range, fit.agrees());
  }

  void test_clusters_about(Index centre, const Joint& joint) {
    Index inside = 0;
    double most_significant = cost::fault;
    const auto grows = [&](Index member) { return is_outvoted(inside += Index{votes_[member]}); };
    joint.for_each_cluster(centre, grows, [&](Slice<const Index> cluster, const Ellipse& shift) {
      const auto is_believed = [&](Index member) { return scene_.peers[around_[member]].is_believed(); };
      if (std::none_of(cluster.begin(), cluster.end(), is_believed)) return;
      const double length = shift.centre().norm();
      const double reach = std::sqrt(shift.squared_reach(scene_.clearance));
      const double bound = length + sigmas::protection * std::sqrt(shift.major());
      for (const Index member : cluster) {
        ClusterReach& theirs = found_[member];
        theirs.reach = (std::max)(theirs.reach, reach);
        theirs.bound = (std::max)(theirs.bound, bound);
        if (shift.major() > theirs.vaguest.major()) theirs.vaguest = shift;
      }
      if (length < scene_.harmless() || square(length) < 2 * most_significant * shift.major()) return;
      most_significant = square(length) / shift.major() / 2;
      found_[centre].shift = shift.centre();
    });
  }

  const Scene& scene_;
  const Neighbourhood& around_;
  Index anchors_;
  Index voters_ = 0;
  std::array<bool, Joint::most> votes_{};
  std::array<ClusterReach, Joint::most> found_;
};

}  // namespace rangeguard::detail
