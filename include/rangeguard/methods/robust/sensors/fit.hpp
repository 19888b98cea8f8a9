#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "rangeguard/core/vector.hpp"
#include "rangeguard/methods/robust/assumptions.hpp"

namespace rangeguard::detail {

/// How well a term fits the robots' present offsets.
template <std::size_t Width>
struct Fit {
  /// For each of its robots: 1, or the loss if it disagrees, over the variance of all but that robot's own
  /// position. Zero where the others are no witnesses.
  std::array<float, Width> information{};
  float squared_sigmas = 0;
  float age = 0;                  ///< s
  float length = 0;               ///< m between its first two robots
  std::uint8_t muted = 0;         ///< bit k: robot k can learn nothing from it
  std::uint8_t self_serving = 0;  ///< see `RangeTrack`
  bool fresh = false;
  bool stuck = false;
  bool is_void = false;  ///< stuck, or the word of a forger alone
  bool degenerate = false;
  bool is_plain = false;  ///< fresh, heard by all, undisputed and in agreement, as nearly all are

  bool agrees() const { return squared_sigmas < float(square(sigmas::agreement)); }
  bool is_muted_for(std::size_t role) const { return ((unsigned{muted} >> role) & 1U) != 0; }
};

}  // namespace rangeguard::detail
