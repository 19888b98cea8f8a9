#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "rangeguard/methods/robust/explanations/spheres.hpp"
#include "rangeguard/methods/robust/sensors/others.hpp"

namespace rangeguard::detail {

/// One position for a robot, and what its links make of it.
template <int Dim>
struct Candidate {
  Axes<Dim> offset;  ///< from its claim
  double cost = 0;
  int agree = 0;
  int disagree = 0;

  bool has_redundancy(int spare) const { return agree >= Dim + spare; }
};

/// One of a robot's ranges, as a sphere of offsets.
template <int Dim>
struct Witness : Sphere<Dim> {
  float age;      ///< s
  float overdue;  ///< s
  bool lasting;   ///< see `Dissent`
  bool sudden;

  /// The range less the distance from the claim.
  double excess() const { return this->radius - this->centre.norm(); }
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

  /// As they are if its claim is sound, and so its error stands still.
  Witnesses(const Scene& scene, Index robot)
      : scene_(scene),
        own_(scene.peers[robot]),
        others_(scene.swarm.system.wides.of(robot)),
        steady_(scene.is_anchor(robot) ? 0 : square(assume::drift * scene.limit())) {
    for (const Edge& edge : scene.swarm.system.pairs.of(robot)) {
      if (!scene.swarm.system.pairs.terms[edge.term].fit.is_muted_for(edge.role) && count_ < most)
        hear(robot, edge, ranges_[count_++]);
    }
    others_.last = others_.first + (std::min)(others_.size(), 2 * most);
    for (const Edge& edge : others_) {
      const auto& fit = scene.swarm.system.wides.terms[edge.term].fit;
      other_count_ += int{!fit.is_muted_for(edge.role)};
      if (count_ == 0) length_ = (std::max)(length_, double(fit.length));
    }
    length_ += scene.limit();
    pack();
  }

  /// As they are if it is false. Its error may then move, and older readings are vaguer.
  Witnesses without_claim() const {
    Witnesses free = *this;
    free.moves_ = true;
    double vagueness = 1;
    for (std::size_t k = 0; k < count_; ++k) {
      Witness<dim>& range = free.ranges_[k];
      range.centre += double(range.age) * Point::of(own_.rate);
      range.variance +=
          double(own_.drift_variance * square(range.age)) - steady_ * double(square(range.overdue));
      vagueness *= range.variance / ranges_[k].variance;
    }
    free.vagueness_ = std::log((std::min)(vagueness, 1e300)) / 2;
    free.pack();
    return free;
  }

  Slice<const Witness<dim>> ranges() const { return {ranges_.data(), ranges_.data() + count_}; }
  int count() const { return int(count_) + other_count_; }
  /// m, of the longest link.
  double length() const { return length_; }

  /// As if the robot's radio read this much longer than was thought.
  void add_bias(double metres) {
    for (std::size_t k = 0; k < count_; ++k) ranges_[k].radius -= metres;
    pack();
  }

  void loosen(double variance) {
    for (std::size_t k = 0; k < count_; ++k) ranges_[k].variance += variance;
    pack();
  }

  [[gnu::noinline, gnu::flatten]] Candidate<dim> score(const Point& offset) const {
    constexpr auto gate = float(square(sigmas::agreement));
    Floats cost{};
    Floats agree{};
    for (const Spheres<dim>& spheres : packed()) {
      const Floats residual = spheres.residual(splat_point(offset));
      cost += spheres.cost(residual);
      agree += square(residual) < gate * spheres.variance ? spheres.present : Floats{};
    }
    Candidate<dim> candidate{offset, vagueness_ + sum(cost), int(sum(agree))};
    for_each_other(offset, [&](const Other& other) {
      candidate.cost += OutlierCost{}(other.residual, 1 / other.variance);
      candidate.agree += int{square(other.residual) < double(gate) * other.variance};
    });
    candidate.disagree = count() - candidate.agree;
    return candidate;
  }

  /// Gauss-Newton steps from a start that may be off by `slack`, in m². A prior pulls toward `rest`, with the
  /// given `stiffness` or else as `offset_prior` does.
  [[gnu::noinline, gnu::flatten]] Point refine(Point offset, double slack, int steps,
                                               const std::optional<Point>& stiffness,
                                               const Point& rest = Point{}) const {
    const double damping = 1 / square(length_);
    for (; steps > 0; --steps, slack /= tightening) {
      NormalEquations<dim> links(slack);
      for (const Spheres<dim>& spheres : packed()) links.add(spheres, splat_point(offset), spheres.present);
      for_each_other(offset, [&](const Other& other) {
        Axes<dim, Floats> gradient;
        gradient.set(0, other.gradient);
        links.add(splat(other.residual), gradient, splat(other.variance));
      });
      const Point prior = stiffness ? *stiffness : offset_prior(offset - rest, scene_.limit());
      const Point pull = links.pull() + prior.scaled(rest - offset);
      const Symmetric<dim> information = links.information();
      const Point step =
          information.plus_diagonal(prior[0] + damping, prior[1] + damping, prior[dim - 1] + damping)
              .inverse()
              .times(pull);
      offset += step.squared() > square(length_) ? length_ / step.norm() * step : step;
      if (pull.dot(step) < settled && slack * information.trace() < double(count())) break;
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

  void hear(Index robot, const Edge& edge, Witness<dim>& range) {
    const auto& link = scene_.swarm.ranges.links[edge.term];
    const auto& track = link.state;
    const auto& other = scene_.peers[edge.other];
    range.age = track.age();
    range.overdue = track.overdue();
    range.centre = other.offset_at(double(range.age)) - edge.sign() * track.baseline;
    range.radius = scene_.distance(link);
    const double noise = double(track.stated_noise()) + scene_.calibration.extra_variance;
    const float blur = other.blur(scene_.swarm.system.pairs.terms[edge.term].gradient.vertical_squared(),
                                  float(1 / (square(range.radius) + noise)));
    // Lasting errors are shared between links, so between hypotheses they count twice.
    range.variance = noise + scene_.calibration.extra_variance +
                     double(other.ageing(range.age, range.overdue) + blur) +
                     steady_ * double(square(range.overdue));
    range.price = track.dissent.outlier_cost(scene_.limit());
    range.lasting = track.dissent.is_lasting();
    range.sudden = track.dissent.began_with_step();
    // No blockage reads short for long. If the robot is cleared by other links, that leaves the anchor.
    if (range.lasting && scene_.is_anchor(robot) && scene_.standing(edge.other).was_cleared())
      range.price.reads_short = 2 * cost::fault;
    length_ = (std::max)(length_, std::abs(range.radius));
  }

  [[gnu::noinline]] void pack() {
    for (std::size_t k = 0; k < count_; k += Spheres<dim>::lanes)
      packed_[k / Spheres<dim>::lanes] = Spheres<dim>::of(&ranges_[k], count_ - k);
  }

  Slice<const Spheres<dim>> packed() const {
    return {packed_.data(), packed_.data() + Spheres<dim>::needed_for(count_)};
  }

  template <class Visit>
  void for_each_other(const Point& offset, const Visit& visit) const {
    for (const Edge& edge : others_) {
      if (!scene_.swarm.system.wides.terms[edge.term].fit.is_muted_for(edge.role))
        visit(linearize(edge, offset));
    }
  }

  [[gnu::noinline]] Other linearize(const Edge& edge, const Point& offset) const {
    const auto& link = scene_.swarm.others.links[edge.term];
    const double age = moves_ ? scene_.now() - link.readings[0].time : 0;
    WideTerm<dim, Scene::Swarm::Sensor::width> term;
    linearize_other(scene_, link, edge.role, offset - age * Point::of(own_.rate), term);
    const auto noise = noise_of(scene_, link, term);
    return {term.residual, Point::of(term.gradients[edge.role]), noise.without(edge.role)};
  }

  const Scene& scene_;
  const Peer<dim>& own_;
  Slice<const Edge> others_;
  double steady_;  ///< m²/s², of the rate at which a sound claim's error changes
  bool moves_ = false;
  std::size_t count_ = 0;
  int other_count_ = 0;
  double length_ = 0;
  double vagueness_ = 0;  ///< nats: a vaguer prediction is a less likely one
  std::array<Witness<dim>, most> ranges_;
  std::array<Spheres<dim>, Spheres<dim>::needed_for(most)> packed_;
};

}  // namespace rangeguard::detail
