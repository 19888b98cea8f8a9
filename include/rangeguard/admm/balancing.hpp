// The choice of ρ. A small one is slow to move a robot off its claim, and a large one is slow to bring back
// the neighbours that were dragged along.
#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/admm/residuals.hpp"

namespace rangeguard::detail {

/// Makes the first pull on the worst robot a few times what the penalty can hold. `length` is the largest
/// residual or correction, in metres.
inline double first_rho(double length, double rows_per_robot) {
  constexpr double pull = 10;
  constexpr double least_length = 1e-6;
  return pull / ((std::max)(length, least_length) * (std::max)(rows_per_robot, 1.0));
}

/// Residual balancing (Boyd et al., "Distributed optimization and statistical learning via the alternating
/// direction method of multipliers", 3.4.1). The pulls stand for the primal residual, since the violations of
/// an inconsistent system would drive ρ up without end.
class Balancer {
 public:
  /// The factor for ρ after this many iterations; mostly 1.
  double factor(const Residuals& residuals, int iterations) {
    if (iterations < next_ || residuals.pulls + residuals.steps == 0) return 1;
    const double excess = std::sqrt(residuals.pulls / residuals.steps) / best_ratio;
    if (excess < slack && excess > 1 / slack) return 1;
    next_ = iterations + iterations / 8;  // ever more rarely, since only a steady ρ is sure to converge
    return std::clamp(excess, 1 / most_change, most_change);
  }

 private:
  static constexpr double best_ratio = 0.7;
  static constexpr double slack = 2;
  static constexpr double most_change = 10;

  int next_ = 0;
};

}  // namespace rangeguard::detail
