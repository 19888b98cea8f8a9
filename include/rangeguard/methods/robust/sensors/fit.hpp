#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "rangeguard/core/axes.hpp"
#include "rangeguard/core/records.hpp"
#include "rangeguard/methods/robust/assumptions.hpp"

namespace rangeguard::detail {

enum class FitIs : std::int32_t {
  fresh = 1,
  stuck = 2,
  worthless = 4,  ///< stuck, or the word of a forger alone
  degenerate = 8,
  plain = 16,         ///< fresh, heard by all, undisputed and in agreement, as nearly all are
  self_serving = 32,  ///< for each of two roles; see `TrackIs`
  muted = 128,        ///< for any of its robots
  muted_for = 256,    ///< for each role: that robot can learn nothing from it
};

/// How well a term fits the robots' present offsets.
template <std::size_t Width, class Number = float>
struct Fit {
  /// For each of its robots: 1, or the loss if it disagrees, over the variance of all but that robot's own
  /// position. Zero where the others are no witnesses.
  std::array<Number, Width> information{};
  Number squared_sigmas{};
  Number age{};     ///< s
  Number length{};  ///< m between its first two robots
  Flags<FitIs, Number> flags;

  auto is(FitIs flag) const { return flags.has(flag); }
  auto is_muted_for(std::size_t role) const { return flags.has(FitIs::muted_for, role); }
  bool is_self_serving(std::size_t role) const { return role < 2 && flags.has(FitIs::self_serving, role); }
  auto agrees() const { return squared_sigmas < float(square(sigmas::agreement)); }
};

/// A range's `PairTerm` and its fit, as a record. Floats will do, since it holds no position.
template <int Dim, class Number = float>
struct RangeTerm {
  Axes<Dim, Number> gradient;
  Number residual{};
  Number gain{};
  Number dual{};
  Fit<2, Number> fit;
};

/// For ADMM's rows.
template <class Number, int Dim>
RangeTerm<Dim, Number> in_lanes(const Each<const RangeTerm<Dim>>& terms) {
  RangeTerm<Dim, Number> several;
  load_records<RangeTerm<Dim>>(several, [&](std::size_t k) { return terms[k]; });
  return several;
}

}  // namespace rangeguard::detail
