// How far ADMM's iterate is from a solution of the paper's problem.
#pragma once

#include <cmath>
#include <cstddef>

#include "rangeguard/admm/x_step.hpp"

namespace rangeguard::detail {

/// A robot's pull is the force that its violated rows put on it, Σ gain · violation · gradient. It vanishes
/// at the least-squares fit of the rows, even where they contradict each other.
struct Residuals {
  // The largest over the rows or the robots.
  double violation = 0;  ///< m, |R x − z|
  double pull = 0;       ///< m, |H⁻¹ pull|
  double step = 0;       ///< m, |x⁺ − x|
  double imbalance =
      0;  ///< |H (x⁺ − x)|, by which the forces on a robot miss the penalty's, which is 1 at most

  // The same as sums of squares, weighed so that they compare.
  double violations = 0;
  double pulls = 0;
  double steps = 0;
};

/// Gathers `Residuals`, from one robot in each lane.
template <int Dim, class Scalar>
class ResidualSum {
 public:
  using Number = Lanes<Scalar>;
  using Point = Axes<Dim, Number>;

  /// Returns the row's share of the pull, along its gradient. `holders` is how many robots add this row.
  Number add_row(Number violation, Number gain, std::size_t holders) {
    const Number weighed = gain * violation;
    violation_ = greater(violation_, gain > 0 ? violation * violation : Number{});
    violations_ += weighed * violation * (1 / Scalar(holders));
    return weighed;
  }

  void add_robot(const NormKernel<Dim, Number>& x_step, const Point& pull, const Point& step) {
    const Point yield = x_step.yield_to(pull);
    const Point imbalance = x_step.force_of(step);
    pull_ = greater(pull_, yield.squared());
    step_ = greater(step_, step.squared());
    imbalance_ = greater(imbalance_, imbalance.squared());
    pulls_ += yield.dot(pull);
    steps_ += imbalance.dot(step);
  }

  Residuals total() const {
    return {longest(violation_), longest(pull_), longest(step_), longest(imbalance_),
            added(violations_),  added(pulls_),  added(steps_)};
  }

 private:
  static double longest(Number squares) {
    Scalar most = 0;
    for (std::size_t k = 0; k < lane_count<Scalar>; ++k) most = greater(most, lane(squares, k));
    return std::sqrt(double(most));
  }

  static double added(Number parts) {
    double all = 0;
    for (std::size_t k = 0; k < lane_count<Scalar>; ++k) all += double(lane(parts, k));
    return all;
  }

  Number violation_{}, pull_{}, step_{}, imbalance_{};  ///< squared
  Number violations_{}, pulls_{}, steps_{};
};

}  // namespace rangeguard::detail
