#pragma once

#include <array>
#include <cstddef>

#include "rangeguard/core/lanes.hpp"

namespace rangeguard::detail {

/// Four doubles, in as few registers as hold them.
class Quad {
 public:
  static Quad of(double a, double b, double c, double d) {
    const std::array<double, 4> all = {a, b, c, d};
    Quad quad;
    for (std::size_t part = 0; part < parts; ++part)
      quad.parts_[part] = collect<Lanes<double>>([&](std::size_t k) { return all[part * lanes + k]; });
    return quad;
  }

  double operator[](std::size_t k) const { return lane(parts_[k / lanes], k % lanes); }

  void operator+=(const Quad& other) {
    for (std::size_t part = 0; part < parts; ++part) parts_[part] += other.parts_[part];
  }
  friend Quad operator*(double factor, Quad quad) {
    for (Lanes<double>& part : quad.parts_) part *= factor;
    return quad;
  }

 private:
  static constexpr std::size_t lanes = lane_count<double>;
  static constexpr std::size_t parts = 4 / lanes;

  std::array<Lanes<double>, parts> parts_{};
};

}  // namespace rangeguard::detail
