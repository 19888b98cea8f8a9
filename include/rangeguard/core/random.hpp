#pragma once

#include <cstddef>
#include <cstdint>

namespace rangeguard::detail {

/// A linear congruential generator with Numerical Recipes' constants: tiny, and the same on every platform.
class Random {
 public:
  explicit Random(std::uint32_t seed = 1) : state_(seed * 2654435761U) {}  // Knuth's hash parts near seeds

  /// From 0 to count - 1, for a count far below 65,536.
  std::size_t below(std::size_t count) {
    state_ = state_ * 1664525U + 1013904223U;
    return (state_ >> 16U) * count >> 16U;
  }

  /// From -1 to 1.
  double symmetric() { return double(below(1025)) / 512 - 1; }

 private:
  std::uint32_t state_;
};

}  // namespace rangeguard::detail
