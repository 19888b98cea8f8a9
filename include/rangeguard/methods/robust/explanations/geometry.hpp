// Positions that fit some ranges exactly, as starting points for a search.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "rangeguard/methods/robust/explanations/witnesses.hpp"

namespace rangeguard::detail {

/// The two points on `Dim` spheres, which are mirror images. Where the spheres do not meet, both are the
/// point in their centres' plane that comes nearest.
template <int Dim>
std::optional<std::array<Axes<Dim>, 2>> trilaterate(const std::array<const Sphere<Dim>*, Dim>& spheres) {
  const Sphere<Dim>& origin = *spheres[0];
  std::array<Axes<Dim>, Dim - 1> axes;
  Axes<Dim> foot;
  for (std::size_t k = 0; k + 1 < Dim; ++k) {
    const Axes<Dim> to = spheres[k + 1]->centre - origin.centre;
    axes[k] = k == 0 ? to : to - to.dot(axes[0]) * axes[0];
    const double across = axes[k].norm();
    if (square(across) <= origin.variance) return std::nullopt;
    axes[k] *= 1 / across;
    foot += ((square(origin.radius) - square(spheres[k + 1]->radius) + to.squared()) / 2 - foot.dot(to)) /
            across * axes[k];
  }
  Axes<Dim> normal = {-axes[0].y, axes[0].x};
  if constexpr (Dim == 3) normal = cross(axes[0], axes[1]);
  normal *= std::sqrt((std::max)(square(origin.radius) - foot.squared(), 0.0));
  return {{origin.centre + foot + normal, origin.centre + foot - normal}};
}

/// The image of a point in the plane, or in 2D the line, that the centres of the spheres through it lie
/// nearest to. If they all lie in it, it fits them just as well. Those that do not vouch may be left out.
template <int Dim>
Axes<Dim> mirror_image(const Axes<Dim>& point, Slice<const Witness<Dim>> spheres, bool vouching = false) {
  Axes<Dim> middle;
  Symmetric<Dim> scatter;
  double total = 0;
  int count = 0;
  for (const Witness<Dim>& sphere : spheres) {
    const Axes<Dim> to = sphere.centre - point;
    const bool agrees = square(to.norm() - sphere.radius) <= square(sigmas::agreement) * sphere.variance;
    if (!agrees || (vouching && !sphere.vouches)) continue;
    middle += to / sphere.variance;
    scatter.add(to, 1 / sphere.variance);
    total += 1 / sphere.variance;
    ++count;
  }
  if (count < 2) return point;
  middle *= 1 / total;
  scatter = scatter.scaled(1 / total);
  scatter.add(middle, -1);
  // Inverse iteration finds the direction of least scatter.
  const double ridge = 1e-6 * (scatter.trace() + middle.squared()) + square(coincident<double>);
  const Symmetric<Dim> inverse = scatter.plus_diagonal(ridge, ridge, ridge).inverse();
  const Axes<Dim> normal = inverse.times(inverse.times(middle));
  return normal.squared() > 0 ? point + 2 * middle.dot(normal) / normal.squared() * normal : point;
}

}  // namespace rangeguard::detail
