#pragma once

namespace rangeguard::detail {

/// Algorithm 1, for `Scp` and both methods. They differ in their objective, their start policy, and where
/// their measurements come from.
template <class Problem>
void run_scp(Problem&& problem, int steps, int iterations) {
  for (int step = 0; step < steps; ++step) {
    problem.linearize();          // at the claims plus the corrections so far
    problem.open();               // restarts the duals that the start policy picks, and hands ADMM the terms
    problem.iterate(iterations);  // Algorithm 2
    problem.close();              // adds ADMM's step to the corrections, and keeps the duals
  }
}

}  // namespace rangeguard::detail
