#pragma once

#include <algorithm>

#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// A range's track, seen at the epoch's time.
template <class Scene>
class RangeView {
 public:
  using Link = typename Scene::Swarm::RangeLink;
  using Point = typename Scene::Point;

  RangeView(const Scene& scene, const Link& link)
      : scene_(scene),
        track_(link.state),
        first_(scene.peers[link.robots[0]]),
        second_(scene.peers[link.robots[1]]) {}

  const Peer<Scene::dim>& peer(std::size_t role) const { return role == 0 ? first_ : second_; }
  bool is_between_claims() const { return first_.is_believed() && second_.is_believed(); }

  double distance(double metres) const {
    return scene_.calibration.distance(metres, first_.bias + second_.bias);
  }
  double distance() const { return distance(track_.held.metres); }

  /// Between the radios, with the robots at their offsets.
  Point separation(const Point& baseline, double age) const {
    return is_between_claims() ? baseline : Point(baseline + first_.offset_at(age) - second_.offset_at(age));
  }

  /// The range less the distance between the bare claims.
  double excess(const RangeSample<Scene::dim>& sample) const {
    return is_between_claims() ? double(sample.residual) : distance(sample.metres) - sample.baseline.norm();
  }

  double age() const { return scene_.now() - track_.held.time + double(track_.held.lag); }
  double overdue() const { return (std::max)(age() - double(track_.interval) / 2, 0.0); }
  double stated_noise() const { return double(track_.held.noise + track_.held.carry); }
  double noise() const { return stated_noise() + scene_.calibration.extra_variance; }

 private:
  const Scene& scene_;
  const RangeTrack<Scene::dim>& track_;
  const Peer<Scene::dim>& first_;
  const Peer<Scene::dim>& second_;
};

}  // namespace rangeguard::detail
