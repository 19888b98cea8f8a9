#pragma once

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

  /// `rho` is in 1/metres. Throws std::invalid_argument unless it is positive.
  explicit Scp(double rho, Start start = {}) : start_(start), admm_(rho) {}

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

  Start start_;
  Admm<Model> admm_;
  std::vector<Point> positions_;
};

}  // namespace rangeguard
