#pragma once

#include "rangeguard/admm/start.hpp"
#include "rangeguard/methods/paper_solver.hpp"

namespace rangeguard {

/// The method of Vijay et al. as published: every measurement is an equality, a robot is faulty while its
/// correction is longer than the alert limit, and the alarm is on while their sum is.
template <class Start = ColdStart>
struct Paper {
  Start start{};
  double rho = 0;       ///< 1/m; zero means 0.003 / position_sigma
  int steps = 4;        ///< of SCP in each epoch
  int iterations = 10;  ///< of ADMM in each step

  /// How often an `Agent` must be updated in each epoch.
  int rounds_per_epoch() const { return 2 + steps * (iterations + 1); }

  template <class Scalar, class Sensor>
  using Solver = detail::PaperSolver<Paper, Scalar, Sensor>;
};

}  // namespace rangeguard
