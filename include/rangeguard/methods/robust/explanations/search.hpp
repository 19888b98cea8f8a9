#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "rangeguard/core/random.hpp"
#include "rangeguard/methods/robust/explanations/geometry.hpp"

namespace rangeguard::detail {

/// Looks for the positions that fit a robot's links, whatever it claims: generate, score, refine.
template <class Scene>
class PositionSearch {
 public:
  static constexpr int dim = Scene::dim;
  using Point = typename Scene::Point;

  PositionSearch(const Witnesses<Scene>& witnesses, double limit, const Point& expected, bool claims_height)
      : witnesses_(witnesses), limit_(limit), expected_(expected), claims_height_(claims_height) {}

  /// The first position tried keeps its lead unless another is better by more than chance.
  const Candidate<dim>& best() const { return found_[best_]; }
  bool has_moved() const { return best_ != 0; }
  Slice<const Candidate<dim>> found() const { return {found_.data(), found_.data() + count_}; }

  /// No other position is likely to do better, but for its mirror image.
  bool is_conclusive() const {
    return best().disagree == 0 || (best().disagree == 1 && best().has_redundancy(redundancy::ample));
  }

  void try_at(const Point& offset) {
    Candidate<dim> candidate = witnesses_.score(offset);
    if (claims_height_) candidate.cost += height_cost(offset - expected_, limit_);
    keep(candidate);
  }

  /// `slack` is how far the start may be off, in m.
  void try_near(const Point& start, double slack) {
    try_at(witnesses_.refine(start, square(slack), most_steps, std::nullopt, expected_));
  }

  /// Level ranges see a height only to second order, so no step leads from the claimed one to another.
  void try_other_height() {
    const Point start = best().offset.squared() < square(limit_) ? Point{} : best().offset;
    if (dim == 2 || std::abs(start.z - expected_.z) > assume::harmless * limit_) return;
    double squares = 0;  // what a change of height adds to the square of each range
    for (const Sphere<dim>& sphere : witnesses_.ranges())
      squares +=
          (square(sphere.radius) - (start - sphere.centre).squared()) / double(witnesses_.ranges().size());
    if (squares > square(assume::harmless * limit_))
      try_near(start - Point{0, 0, std::sqrt(squares)}, assume::harmless * limit_ / 2);
  }

  void try_mirror() {
    const Point image = mirror_image(best().offset, witnesses_.ranges());
    if ((image - best().offset).squared() < square(assume::harmless * limit_ / 2)) return;
    const Candidate<dim> rough = witnesses_.score(image);
    if (2 * rough.agree >= best().agree) try_near(image, assume::harmless * limit_ / 2);
  }

  /// Random sample consensus. Other sensors, or too few ranges, have no closed form and start from random
  /// points.
  void try_afresh(Random random) {
    const auto spheres = witnesses_.ranges();
    if (spheres.size() >= dim) {
      sample_ranges(random);
      if (spheres.size() == std::size_t(witnesses_.count())) return;
    }
    for (int attempt = 0; attempt < most_steps && !is_conclusive(); ++attempt) {
      Point start;
      for (int axis = 0; axis < dim && attempt > 0; ++axis)
        start[axis] = random.symmetric() * witnesses_.length() / 2;
      try_near(start, witnesses_.length() / 2);
    }
  }

 private:
  static constexpr std::size_t most_found = 16;
  static constexpr int most_steps = 6;
  static constexpr int most_samples = 16;  ///< draws a sound set 19 times in 20 while 55% of the links are

  void sample_ranges(Random& random) {
    const auto spheres = witnesses_.ranges();
    std::optional<Candidate<dim>> leader;
    const int samples = spheres.size() == dim ? 1 : most_samples;
    for (int sample = 0; sample < samples; ++sample) {
      std::array<const Sphere<dim>*, dim> drawn{};
      for (std::size_t k = 0, at = random.below(spheres.size()); k < dim; ++k) {
        drawn[k] = spheres.first + at % spheres.size();
        at += 1 + random.below((spheres.size() - 1) / (dim - 1));
      }
      const auto points = trilaterate<dim>(drawn);
      if (!points) continue;
      for (const Point& point : *points) {
        const Candidate<dim> candidate = witnesses_.score(point);
        if (!leader || candidate.cost < leader->cost) leader = candidate;
      }
      if (leader->has_redundancy(redundancy::excludes) && leader->disagree == 0) break;
    }
    if (leader) try_near(leader->offset, assume::harmless * limit_ / 2);
  }

  void keep(const Candidate<dim>& candidate) {
    if (count_ == found_.size()) return;
    // Between later positions that fit alike, the one nearer to what is expected is the likelier.
    const double lead =
        best_ == 0 || (candidate.offset - expected_).squared() > (best().offset - expected_).squared()
            ? odds::noise
            : -odds::noise / 2;
    if (count_ > 0 && candidate.cost + lead < best().cost) best_ = count_;
    found_[count_++] = candidate;
  }

  const Witnesses<Scene>& witnesses_;
  double limit_;
  Point expected_;
  bool claims_height_;
  std::array<Candidate<dim>, most_found> found_{};
  std::size_t count_ = 0;
  std::size_t best_ = 0;
};

}  // namespace rangeguard::detail
