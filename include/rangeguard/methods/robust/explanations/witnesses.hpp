#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "rangeguard/core/symmetric.hpp"
#include "rangeguard/methods/robust/sensors/others.hpp"
#include "rangeguard/methods/robust/sensors/range_view.hpp"
#include "rangeguard/scp/weights.hpp"

namespace rangeguard::detail {

/// One position for a robot, and what its links make of it.
template <int Dim>
struct Trial {
  Vector<Dim> offset = Vector<Dim>::Zero();  ///< from its claim
  double cost = 0;
  int agree = 0;
  int disagree = 0;
};

/// A range, as a sphere of offsets.
template <int Dim>
struct Sphere {
  Vector<Dim> centre;
  double radius;
  double variance;
  OutlierCost price;
  bool lasting;  ///< see `Dissent`
  bool sudden;

  /// The range less the distance from the claim.
  double excess() const { return radius - centre.norm(); }
  /// An error is at least as long as any residual that it causes.
  bool proves(double error) const {
    return std::abs(excess()) > error + sigmas::agreement * std::sqrt(variance);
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

  /// A sound claim's error stands still. A false one's may move, and then older readings are vaguer.
  enum class Claim : bool { sound, free };

  /// A stiffness for `refine` that does not depend on the offset.
  struct Fixed {
    const Point& operator()(const Point& /*offset*/) const { return stiffness; }
    const Point& stiffness;
  };

  Witnesses(const Scene& scene, Index robot, Claim claim)
      : scene_(scene), own_(scene.peers[robot]), others_(scene.swarm.system.wides.of(robot)), claim_(claim) {
    const double steady = scene.is_anchor(robot) ? 0 : square(assume::drift * scene.limit());
    const double moving = own_.drift_variance;
    double vagueness = 1;
    for (const Tie& tie : scene.swarm.system.pairs.of(robot)) {
      const auto& term = scene.swarm.system.pairs.terms[tie.term];
      if (term.fit.is_muted_for(tie.role) || count_ == most) continue;
      const auto& link = scene.swarm.ranges.links[tie.term];
      const RangeView<Scene> view(scene, link);
      const auto& other = scene.peers[tie.other];
      const double age = view.age();
      Sphere<dim>& sphere = spheres_[count_++];
      sphere.centre = other.offset_at(age) - (1 - 2 * int{tie.role}) * link.state.held.baseline;
      sphere.radius = view.distance();
      // Lasting errors are shared between links, so in a contest of explanations they count twice.
      const double base =
          view.noise() + scene.calibration.extra_variance + other.ageing(age, view.overdue()) +
          other.blur(vertical_squared(term.gradient), 1 / (square(sphere.radius) + view.noise()));
      sphere.variance = base + steady * square(view.overdue());
      sphere.price = link.state.dissent.outlier_cost(scene.limit());
      sphere.lasting = link.state.dissent.is_lasting();
      sphere.sudden = link.state.dissent.began_with_step();
      // No blockage reads short for long. If the robot is cleared by other links, that leaves the anchor.
      if (sphere.lasting && scene.is_anchor(robot) && scene.standing(tie.other).was_cleared())
        sphere.price.reads_short = 2 * cost::fault;
      if (claim == Claim::free) {
        sphere.centre += age * own_.rate;
        vagueness *=
            (base + moving * square(age)) / std::exchange(sphere.variance, base + moving * square(age));
      }
      length_ = (std::max)(length_, std::abs(sphere.radius));
    }
    vagueness_ = std::log((std::min)(vagueness, 1e300)) / 2;
    others_.last = others_.first + (std::min)(others_.size(), 2 * most);
    for (const Tie& tie : others_) {
      const auto& fit = scene.swarm.system.wides.terms[tie.term].fit;
      other_count_ += int{!fit.is_muted_for(tie.role)};
      if (count_ == 0) length_ = (std::max)(length_, double(fit.length));
    }
    length_ += scene.limit();
  }

  Slice<const Sphere<dim>> spheres() const { return {spheres_.data(), spheres_.data() + count_}; }
  int count() const { return int(count_) + other_count_; }
  /// m, of the longest link.
  double length() const { return length_; }

  /// As if the robot's radio read this much longer than was thought.
  void add_bias(double metres) {
    for (std::size_t k = 0; k < count_; ++k) spheres_[k].radius -= metres;
  }

  void loosen(double variance) {
    for (std::size_t k = 0; k < count_; ++k) spheres_[k].variance += variance;
  }

  Trial<dim> score(const Point& offset) const {
    Trial<dim> trial{offset, vagueness_};
    for_each(offset,
             [&](double residual, const Point& /*gradient*/, double variance, const OutlierCost& price) {
               trial.cost += price(residual, 1 / variance);
               ++(square(residual) < square(sigmas::agreement) * variance ? trial.agree : trial.disagree);
             });
    return trial;
  }

  /// Reweighted Gauss-Newton steps, with `stiffness(offset - rest)` pulling toward `rest`. The start may be
  /// off by `slack`, in m², which shrinks as in graduated non-convexity.
  template <class Stiffness>
  Point refine(Point offset, double slack, int steps, const Stiffness& stiffness,
               const Point& rest = Point::Zero()) const {
    const double damping = 1 / square(length_);
    for (; steps > 0; --steps, slack /= 6) {
      Symmetric<dim> information;
      const Point prior = stiffness(Point(offset - rest));
      Point pull = prior.cwiseProduct(rest - offset);
      for_each(offset, [&](double residual, const Point& gradient, double variance,
                           const OutlierCost& /*price*/) {
        const double loose = variance + slack * gradient.squaredNorm();
        const double weight = RedescendingLoss{sigmas::agreement}.weight(square(residual) / loose) / variance;
        information.add(gradient, weight);
        pull += weight * residual * gradient;
      });
      const Point step =
          information.plus_diagonal(prior[0] + damping, prior[1] + damping, prior[dim - 1] + damping)
              .inverse()
              .times(pull);
      offset += step.squaredNorm() > square(length_) ? Point(length_ / step.norm() * step) : step;
      if (pull.dot(step) < settled && slack * information.trace() < double(count())) break;
    }
    return offset;
  }

 private:
  static constexpr double settled = 0.5;  ///< twice the nats that a last step may gain

  /// Calls visit(residual, gradient, variance, price) for each link.
  template <class Visit>
  void for_each(const Point& offset, const Visit& visit) const {
    for (const Sphere<dim>& sphere : spheres()) {
      const auto linear = Range<dim>::linearize(sphere.radius, {offset, sphere.centre});
      visit(linear.residual[0], linear.gradient[0][0], sphere.variance, sphere.price);
    }
    for (const Tie& tie : others_) {
      if (scene_.swarm.system.wides.terms[tie.term].fit.is_muted_for(tie.role)) continue;
      const Other other = linearize(tie, offset);
      visit(other.residual, other.gradient, other.variance, OutlierCost{});
    }
  }

  struct Other {
    double residual;
    Point gradient;
    double variance;
  };

  [[gnu::noinline]] Other linearize(const Tie& tie, const Point& offset) const {
    const auto& link = scene_.swarm.others.links[tie.term];
    const double age = claim_ == Claim::free ? scene_.now() - link.readings[0].time : 0;
    WideTerm<dim, Scene::Swarm::Sensor::width> term;
    linearize_other(scene_, link, tie.role, offset - age * own_.rate, term);
    const auto noise = noise_of(scene_, link, term);
    return {term.residual, term.gradients[tie.role],
            (std::max)(noise.total - noise.blur[tie.role], noise.noise)};
  }

  const Scene& scene_;
  const Peer<dim>& own_;
  Slice<const Tie> others_;
  Claim claim_;
  std::array<Sphere<dim>, most> spheres_;
  std::size_t count_ = 0;
  int other_count_ = 0;
  double length_ = 0;
  double vagueness_ = 0;  ///< nats: a vaguer prediction is a less likely one
};

}  // namespace rangeguard::detail
