#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "rangeguard/methods/robust/explanations/sphere.hpp"
#include "rangeguard/methods/robust/model/others.hpp"

namespace rangeguard::detail {

/// One position for a robot, and what its links make of it.
template <int Dim>
struct Candidate : Agreement<Dim> {
  Axes<Dim> offset;  ///< from its claim
  double cost = 0;
};

/// One of a robot's ranges, as a sphere of offsets.
template <int Dim>
struct Witness : Sphere<Dim> {
  const Dissent* dissent;
  double leapt;  ///< see `RangeTrack`
  bool vouches;  ///< see `Peer`

  /// The range less the distance from the claim.
  double excess() const { return this->residual({}); }
  /// An error is at least as long as any residual that it causes.
  bool proves(double error) const {
    return std::abs(excess()) > error + sigmas::agreement * std::sqrt(this->variance);
  }
};

/// One robot's links, with every other robot held where it is. They score and refine positions for it,
/// without linearizing once and for all.
template <class Scene>
class Witnesses {
 public:
  static constexpr int dim = Scene::dim;
  using Point = typename Scene::Point;
  static constexpr std::size_t most = 32;  ///< of each kind; more would cost time and change nothing

  /// If its claim is `sound`, its error stands still. Otherwise it may move, and older readings are vaguer.
  Witnesses(const Scene& scene, Index robot, bool sound)
      : scene_(scene),
        others_(scene.swarm.system.wides.of(robot)),
        rate_(sound ? Point{} : scene.peers[robot].rate),
        robot_(robot),
        subject_(sound ? scene.claims[robot].stated
                       : Uncertainty{{}, scene.peers[robot].drift, Belief::located}) {
    for (const Edge& edge : scene.swarm.system.pairs.of(robot)) {
      if (!scene.swarm.system.pairs.terms[edge.term].fit.muted_for[edge.role] && count_ < most)
        hear(edge, ranges_[count_++]);
    }
    others_.last = others_.first + (std::min)(others_.size(), 2 * most);
    for (const Edge& edge : others_) {
      const auto& fit = scene.swarm.system.wides.terms[edge.term].fit;
      other_count_ += int{!fit.muted_for[edge.role]};
      if (count_ == 0) length_ = (std::max)(length_, double(fit.length));
    }
    length_ += scene.limit();
  }

  Slice<const Witness<dim>> ranges() const { return {ranges_.data(), ranges_.data() + count_}; }
  int count() const { return int(count_) + other_count_; }
  /// m, of the longest link.
  double length() const { return length_; }

  /// A vaguer prediction is a less likely one, so every score pays for what these are vaguer than `sharp`.
  void normalize(const Witnesses& sharp) {
    double ratio = 1;
    for (std::size_t k = 0; k < count_; ++k) ratio *= ranges_[k].variance / sharp.ranges_[k].variance;
    vagueness_ = std::log((std::min)(ratio, 1e300)) / 2;
  }

  /// As if the robot's radio read this much longer than was thought.
  void add_bias(double metres) {
    for (std::size_t k = 0; k < count_; ++k) ranges_[k].radius -= metres;
  }

  void loosen(double variance) {
    for (std::size_t k = 0; k < count_; ++k) ranges_[k].variance += variance;
  }

  [[gnu::noinline]] Candidate<dim> score(const Point& offset) const {
    Candidate<dim> candidate{{}, offset, vagueness_};
    const auto add = [&](const LinkCost& price, double residual, double variance) {
      candidate.cost += price(residual, 1 / variance);
      candidate.agree += int{square(residual) < square(sigmas::agreement) * variance};
    };
    for (const Sphere<dim>& sphere : ranges()) add(sphere.price, sphere.residual(offset), sphere.variance);
    for_each_other(offset, [&](const Other& other) { add({}, other.residual, other.variance); });
    candidate.disagree = count() - candidate.agree;
    return candidate;
  }

  /// Gauss-Newton steps from a start that may be off by `slack`, in m². A prior pulls toward `rest`, with the
  /// given `stiffness` or else as `offset_prior` does.
  [[gnu::noinline]] Point refine(Point offset, double slack, int steps, const std::optional<Point>& stiffness,
                                 const Point& rest = Point{}) const {
    for (; steps > 0; --steps, slack /= tightening) {
      NormalEquations<dim> links{slack};
      for (const Sphere<dim>& sphere : ranges()) links.add(sphere, offset);
      for_each_other(offset,
                     [&](const Other& other) { links.add(other.residual, other.gradient, other.variance); });
      const Point step = links.step(stiffness ? *stiffness : offset_prior(offset - rest, scene_.limit()),
                                    rest - offset, 1 / square(length_));
      offset += step.squared() > square(length_) ? length_ / step.norm() * step : step;
      if (links.pull.dot(step) < settled && slack * links.information.trace() < double(count())) break;
    }
    return offset;
  }

 private:
  static constexpr double tightening = 6;  ///< of the slack, in each step
  static constexpr double settled = 0.5;   ///< twice the nats that a last step may gain

  struct Other {
    double residual;
    Point gradient;
    double variance;
  };

  void hear(const Edge& edge, Witness<dim>& range) {
    const auto& link = scene_.swarm.ranges.links[edge.term];
    const auto& term = scene_.swarm.system.pairs.terms[edge.term];
    const auto& track = link.state;
    const auto age = double(term.fit.age);
    range.centre = scene_.peers[edge.other].offset_at(age) + age * rate_ - edge.sign() * track.baseline;
    range.radius = scene_.distance(link, track.metres);
    range.variance = variance_as_witness(scene_, link, term, robot_, subject_);
    range.price = LinkCost::of_range(track.dissent, scene_.limit());
    range.dissent = &track.dissent;
    range.vouches = scene_.peers[edge.other].may_vouch_for(scene_.peers[robot_]);
    range.leapt = double(track.leapt);
    length_ = (std::max)(length_, std::abs(range.radius));
  }

  template <class Visit>
  void for_each_other(const Point& offset, const Visit& visit) const {
    for (const Edge& edge : others_) {
      if (!scene_.swarm.system.wides.terms[edge.term].fit.muted_for[edge.role])
        visit(linearize(edge, offset));
    }
  }

  [[gnu::noinline]] Other linearize(const Edge& edge, const Point& offset) const {
    const auto& link = scene_.swarm.others.links[edge.term];
    const double age = link.state.mean.age(scene_.now());
    typename Scene::Swarm::Wide term;
    linearize_other(scene_, link, link.state, age, edge.role, offset - age * rate_, term);
    return {term.residual, Point::of(term.gradients[edge.role]),
            variance_as_witness(scene_, link, term, robot_, subject_)};
  }

  const Scene& scene_;
  Slice<const Edge> others_;
  Point rate_;  ///< of the robot's error
  Index robot_;
  Uncertainty subject_;
  std::size_t count_ = 0;
  int other_count_ = 0;
  double length_ = 0;
  double vagueness_ = 0;  ///< nats
  std::array<Witness<dim>, most> ranges_;
};

}  // namespace rangeguard::detail
