#pragma once

#include <algorithm>

#include "rangeguard/core/axes.hpp"
#include "rangeguard/core/lanes.hpp"
#include "rangeguard/methods/robust/assumptions.hpp"

namespace rangeguard::detail {

/// What it costs to blame a link itself for a residual.
template <class Number>
struct OutlierCostOf {
  Number reads_long = splat<Number>(cost::wild_reading);
  Number per_metre{};  ///< that it reads long
  Number reads_short = splat<Number>(cost::wild_reading);

  static OutlierCostOf of_range(double alert_limit) {
    return {cost::blocked_link, 1 / (assume::blocked_excess * (std::min)(alert_limit, 1.0)),
            cost::wild_reading};
  }

  /// Of a link with this residual, whether it is sound or not.
  Number operator()(Number residual, Number inverse_variance) const {
    const Number too_long = reads_long + lesser(per_metre * residual, splat<Number>(cost::plausible));
    const Number outlier = residual > 0 ? lesser(too_long, splat<Number>(cost::bad_link)) : reads_short;
    return lesser(residual * residual * inverse_variance / 2, outlier);
  }
};

using OutlierCost = OutlierCostOf<double>;

/// Spoofs and drift are mostly horizontal, so a wrong height is a further thing to explain.
template <int Dim>
double height_cost(const Axes<Dim>& offset, double alert_limit) {
  return (std::min)(offset.vertical_squared() / square(assume::height_error * alert_limit) / 2,
                    cost::false_height);
}

}  // namespace rangeguard::detail
