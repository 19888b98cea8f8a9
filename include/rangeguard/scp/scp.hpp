#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "rangeguard/admm/admm.hpp"
#include "rangeguard/admm/start.hpp"
#include "rangeguard/scp/loop.hpp"

namespace rangeguard {

/// Algorithm 1: finds the sparse corrections that make reported positions fit the measurements, by
/// linearizing again and again. Corrections and duals carry over from call to call.
template <class Model, class Start = WarmStart>
class Scp {
 public:
  using Scalar = ScalarOf<Model>;
  using Point = VectorOf<Model>;
  using Measurements = std::vector<Measurement<Model>>;

  /// Chooses ρ itself.
  Scp() = default;
  explicit Scp(Start start) : start_(start) {}

  /// Gives the paper's iterates. `rho` is in 1/metres. Throws std::invalid_argument unless it is positive.
  explicit Scp(double rho, Start start = {}) : start_(start), admm_(rho) {}

  /// Takes steps until the corrections have settled and linearizing again would change nothing. The result's
  /// primal residual is the misfit of the measurements themselves. Throws as `linearize` and `Admm::solve`
  /// do.
  SolveResult solve(const std::vector<Point>& reported, const Measurements& measurements,
                    const StoppingRule& rule = {}) {
    detail::validate_rule(rule);
    Problem problem{*this, reported, measurements};
    problem.linearize();
    SolveResult result;
    result.steps = 0;
    result.primal_residual = detail::worst_misfit(problem.jacobian);
    // Iterations for the next step. A linearization is not worth solving more finely than it is true.
    int effort = first_effort;
    while (result.iterations < rule.max_iterations && result.reason == StopReason::max_iterations) {
      problem.open();
      const SolveResult step =
          admm_.solve({rule.tolerance, (std::min)(effort, rule.max_iterations - result.iterations)});
      const double model_error = problem.relinearize((std::max)(result.primal_residual, rule.tolerance));
      const double misfit = detail::worst_misfit(problem.jacobian);
      ++result.steps;
      result.iterations += step.iterations;
      result.primal_residual = misfit;
      result.dual_residual = step.dual_residual;

      const bool is_exact = model_error <= rule.tolerance;
      const bool is_close = model_error <= slight * misfit;
      if (step.converged && is_exact && misfit <= rule.tolerance) result.reason = StopReason::converged;
      if (step.reason == StopReason::inconsistent && is_exact && is_close) result.reason = step.reason;
      effort = is_exact || is_close ? rule.max_iterations
                                    : (std::min)(effort, rule.max_iterations - more_effort) + more_effort;
    }
    result.converged = result.reason == StopReason::converged;
    return result;
  }

  /// Takes so many steps, of so many iterations each.
  void solve(const std::vector<Point>& reported, const Measurements& measurements, int steps,
             int iterations) {
    detail::run_scp(Problem{*this, reported, measurements}, steps, iterations);
  }

  /// Begins an SCP step: linearizes at the reported positions plus the corrections so far.
  void begin_step(const std::vector<Point>& reported, const Measurements& measurements) {
    detail::run_scp(Problem{*this, reported, measurements}, 1, 0);
  }

  void iterate(int iterations = 1) { admm_.iterate(iterations); }

  /// Takes fresh values of the same measurements within a step.
  void remeasure(const Measurements& measurements) { admm_.retarget(linearize(positions_, measurements)); }

  /// True position = reported + correction.
  Point correction(Index robot) const { return admm_.correction(robot); }

  /// Robot integrity χᵢ: the length of its correction.
  Scalar integrity(Index robot) const { return correction(robot).norm(); }

  /// Swarm integrity Σ χᵢ.
  Scalar integrity() const {
    Scalar sum = 0;
    for (Index robot = 0; robot < admm_.robots(); ++robot) sum += integrity(robot);
    return sum;
  }

 private:
  static constexpr int first_effort = 18;  ///< iterations
  static constexpr int more_effort = 6;    ///< with each step
  static constexpr double slight = 0.1;    ///< of the misfit, for an error of linearization

  struct Problem {
    void linearize() {
      corrections.assign(reported.size(), Point::Zero());
      scp.positions_ = reported;
      for (Index robot = 0; robot < reported.size() && robot < scp.admm_.robots(); ++robot) {
        corrections[robot] = scp.correction(robot);
        scp.positions_[robot] += corrections[robot];
      }
      jacobian = rangeguard::linearize(scp.positions_, measurements);
    }
    /// Returns how far, in metres, the last linearization was off at the step that it led to. If that is
    /// more than `trusted`, the step has done harm, and only half of it stands.
    double relinearize(double trusted) {
      const Jacobian<Model> last = std::move(jacobian);
      const std::vector<Point> before = std::move(corrections);
      linearize();
      const double error = detail::worst_misfit(jacobian, [&](std::size_t block, std::size_t row) {
        const auto& [robots, linear] = last.blocks[block];
        Scalar left = linear.residual[row];
        for (std::size_t k = 0; k < robots.size(); ++k)
          left -= linear.gradient[row][k].dot(corrections[robots[k]] - before[robots[k]]);
        return jacobian.blocks[block].linear.residual[row] - left;
      });
      if (error > trusted) {
        for (std::size_t robot = 0; robot < before.size(); ++robot)
          corrections[robot] = (corrections[robot] + before[robot]) / 2;
        scp.admm_.start(last, corrections);
        linearize();
      }
      return error;
    }
    void open() {
      scp.admm_.restart(scp.start_);
      scp.admm_.start(jacobian, corrections);
    }
    void iterate(int iterations) { scp.iterate(iterations); }
    static void close() {}  // the step stays in the solver, where the caller may go on iterating

    Scp& scp;
    const std::vector<Point>& reported;
    const Measurements& measurements;
    std::vector<Point> corrections{};
    Jacobian<Model> jacobian{};
  };

  Start start_{};
  Admm<Model> admm_;
  std::vector<Point> positions_;
};

}  // namespace rangeguard
