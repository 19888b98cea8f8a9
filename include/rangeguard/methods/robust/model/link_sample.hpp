#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "rangeguard/methods/robust/cost.hpp"
#include "rangeguard/methods/robust/model/noise.hpp"
#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

/// Ranges from all over the swarm, beside the distances that their robots claim. Each draw takes others.
class LinkSample {
 public:
  static constexpr std::size_t most = 64;

  struct Link {
    double range = 0;     ///< less the radios' own biases
    double claimed = 0;   ///< distance
    double variance = 0;  ///< as stated, were both claims sound
    double held = 0;      ///< its residual as its robots stand
    double faults = 0;    ///< nats: its share in those of its excluded robots
    std::array<Index, 2> robots{};
    bool believed = false;
    bool at_fault = false;  ///< one of its robots is taken to be far off

    bool names(Index robot) const { return robots[0] == robot || robots[1] == robot; }
    double residual(const RangeCalibration& calibration) const {
      return calibration.distance(range, 0.0) - claimed;
    }
    double variance_under(const RangeCalibration& calibration) const {
      return variance + calibration.extra_variance;
    }
  };

  std::size_t size() const { return count_; }
  bool empty() const { return count_ == 0; }
  const Link* begin() const { return links_.data(); }
  const Link* end() const { return links_.data() + count_; }
  const Link& operator[](std::size_t k) const { return links_[k]; }

  /// Most links do.
  bool rules_out_repeats() const { return lead_ > 0; }

  template <class Scene>
  void draw(const Scene& scene) {
    const auto& links = scene.swarm.ranges.links;
    const std::size_t stride = links.size() / most + 1;
    lead_ = 0;
    count_ = 0;
    for (std::size_t k = turn_++ % stride; k < links.size(); k += stride) {
      const auto& link = links[k];
      const auto& term = scene.swarm.system.pairs.terms[k];
      const Repeats& repeats = link.state.repeats;
      if (repeats.is_changing()) lead_ += repeats.rules_out_repeats() ? 1 : -1;
      if (!term.fit.fresh || term.fit.worthless) continue;
      if (scene.is_self_evident(link.robots[0]) || scene.is_self_evident(link.robots[1])) continue;
      Link& taken = links_[count_++];
      taken = {link.state.metres - scene.radio_biases(link),
               link.state.length,
               variance_between_claims(scene, link, term) - scene.calibration.extra_variance,
               double(term.residual),
               0,
               link.robots,
               true,
               false};
      for (const Index robot : link.robots) {
        const auto& peer = scene.peers[robot];
        taken.believed = taken.believed && peer.is_believed();
        if (!peer.is_believed())
          taken.faults += cost::shared_fault / double(scene.swarm.system.pairs.of(robot).size());
        taken.at_fault =
            taken.at_fault || peer.is_unlocated() || peer.offset.squared() > square(scene.limit());
      }
    }
  }

  /// Of the sample between the bare claims, less the links of one robot.
  double cost_of(const RangeCalibration& calibration, double limit, Index without = no_index) const {
    return sum(calibration, limit, [&](const Link& link, const auto& price) {
      return link.names(without) ? cost::sound_link : price(link.residual(calibration));
    });
  }

  /// Of the sample as its robots stand, were those that are excluded all of one cluster.
  double held_cost(const RangeCalibration& calibration, double limit) const {
    return cost::fault - cost::shared_fault +
           sum(calibration, limit,
               [](const Link& link, const auto& price) { return link.faults + price(link.held); });
  }

  /// Of the two robots of the worst link, the one whose links cost more.
  Index worst_robot(const RangeCalibration& calibration, double limit) const {
    const Link& worst = *std::max_element(begin(), end(), [&](const Link& a, const Link& b) {
      return std::abs(a.residual(calibration)) < std::abs(b.residual(calibration));
    });
    return worst.robots
        [cost_of(calibration, limit, worst.robots[0]) < cost_of(calibration, limit, worst.robots[1]) ? 0 : 1];
  }

 private:
  /// Adds up cost_of(link, price), where price(residual) is that link's.
  template <class CostOf>
  double sum(const RangeCalibration& calibration, double limit, const CostOf& cost_of) const {
    const LinkCost price = LinkCost::of_range({}, limit);
    double total = 0;
    for (const Link& link : *this) {
      const double variance = link.variance_under(calibration);
      // A vaguer prediction is a less likely one.
      if (calibration.extra_variance > 0) total += std::log(variance / link.variance) / 2;
      total += cost_of(link, [&](double residual) { return price(residual, 1 / variance); });
    }
    return total;
  }

  std::array<Link, most> links_{};
  std::size_t count_ = 0;
  std::size_t turn_ = 0;
  int lead_ = 0;  ///< of the links that rule out repeats over those that do not
};

}  // namespace rangeguard::detail
