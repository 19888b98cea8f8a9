#pragma once

namespace rangeguard::detail {

/// A pair of variances in m², or of lengths in m.
template <class Number>
struct SpreadOf {
  Number horizontal{};
  Number vertical{};

  /// The variance along a unit vector, given the square of its vertical part.
  Number along(Number vertical_share) const { return horizontal + vertical_share * (vertical - horizontal); }
};

using Spread = SpreadOf<double>;

}  // namespace rangeguard::detail
