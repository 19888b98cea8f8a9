#pragma once

namespace rangeguard::detail {

/// A pair of variances in m², or of lengths in m.
struct Spread {
  double horizontal = 0;
  double vertical = 0;
};

}  // namespace rangeguard::detail
