#pragma once

#include <array>
#include <cstddef>

#include "rangeguard/core/axes.hpp"
#include "rangeguard/core/transpose.hpp"
#include "rangeguard/methods/robust/assumptions.hpp"

namespace rangeguard::detail {

/// Between the two directions of a range.
struct Dispute {
  bool is_open = false;
  std::array<bool, 2> self_serving{};  ///< that robot's reading fits the claims
};

/// How well a term fits the robots' present offsets.
template <std::size_t Width>
struct Fit {
  bool agrees() const { return squared_sigmas < float(square(sigmas::agreement)); }

  /// For each of its robots: 1, or the loss if it disagrees, over the variance of all but that robot's own
  /// position. Zero where the others are no witnesses.
  std::array<float, Width> information{};
  float weight = 0;  ///< likewise, over the variance of the link alone
  float squared_sigmas = 0;
  float age = 0;                        ///< s
  float length = 0;                     ///< m between its first two robots
  std::array<bool, Width> muted_for{};  ///< that robot can learn nothing from it
  bool muted = false;                   ///< for any of its robots
  bool worthless = false;               ///< stuck, degenerate, or the word of a forger alone
  bool fresh = false;
  bool stuck = false;
  Dispute dispute;
};

/// A range's `PairTerm` and its fit. Floats will do, since it holds no position.
template <int Dim>
struct RangeTerm {
  Axes<Dim, float> gradient;
  float residual = 0;
  float gain = 0;
  float dual = 0;
  Fit<2> fit;
};

/// For ADMM's rows: lane k takes terms[k].
template <class Number, int Dim, std::size_t Count>
auto in_lanes(const std::array<const RangeTerm<Dim>*, Count>& terms) {
  struct {
    Axes<Dim, Number> gradient;
    Number residual, gain, dual;
    std::array<Number, 2> unused;  ///< they are loaded in fours
  } several;
  load_lanes(several, terms);
  return several;
}

}  // namespace rangeguard::detail
