// One ADMM iteration, beside what any first-order method pays for one: Eigen's sparse R x plus Rᵀ y.
// All three run on the ranges of one epoch of the workload. The build defines SCALAR.
#include <benchmark/benchmark.h>

#include <Eigen/SparseCore>
#include <cstddef>
#include <utility>
#include <vector>

#include "race/contender.hpp"
#include "race/stopwatch.hpp"
#include "rangeguard/admm/team.hpp"
#include "rangeguard/scp/scp.hpp"
#include "snapshot.hpp"

namespace rangeguard::bench {
namespace {

using Scalar = SCALAR;

constexpr int iterations_per_step = 10;

/// Each step runs one SCP step's iterations from a copy of `start`, since the cost of the paper's x-step
/// depends on the state, and returns the seconds of one iteration.
template <class Solver, class Iterate>
class Iterations final : public Contender {
 public:
  Iterations(const Solver& start, Iterate iterate)
      : start_(start), solver_(start), iterate_(std::move(iterate)) {}

  double step(const Frame& /*frame*/, std::vector<Outcome>& /*outcomes*/) override {
    solver_ = start_;
    const Stopwatch stopwatch = Stopwatch::wall();
    iterate_(solver_);
    benchmark::DoNotOptimize(solver_);
    return stopwatch.seconds() / iterations_per_step;
  }

 private:
  Solver start_;
  Solver solver_;
  Iterate iterate_;
};

template <class Solver, class Iterate>
Contender* timed(const Solver& start, Iterate iterate) {
  return new Iterations<Solver, Iterate>(start, std::move(iterate));
}

template <int Storage>
Contender* eigen_pair(const Snapshot<Scalar>& snapshot) {
  const Eigen::SparseMatrix<Scalar, Storage> r = linearize(snapshot.reported, snapshot.ranges).to_sparse();
  using Dense = Vector<Eigen::Dynamic, Scalar>;
  const Dense x = Dense::Ones(r.cols());
  Dense y = Dense::Zero(r.rows());
  return timed(x, [r, x, y](Dense& result) mutable {
    for (int iteration = 0; iteration < iterations_per_step; ++iteration) {
      y.noalias() = r * x;
      result.noalias() = r.transpose() * y;
      benchmark::DoNotOptimize(result);
    }
  });
}

/// The fourth SCP step on a log, at the paper's method's ρ.
Contender* paper_iteration(const Snapshot<Scalar>& snapshot) {
  Scp<Range<3, Scalar>> scp(0.003 / sigma);
  scp.solve(snapshot.reported, snapshot.ranges, 3, iterations_per_step);
  scp.begin_step(snapshot.reported, snapshot.ranges);
  return timed(scp, [](auto& solver) { solver.iterate(iterations_per_step); });
}

/// The default method's steps, which have no branch, so that any weights cost the same. These are all 1.
Contender* robust_iteration(const Snapshot<Scalar>& snapshot) {
  const auto jacobian = linearize(snapshot.reported, snapshot.ranges);
  const detail::Squares objective{0.6};
  detail::System<detail::PairTerm<3>, detail::WideTerm<3, 2>> system;
  system.robots = jacobian.robots;
  for (const auto& [robots, linear] : jacobian.blocks) {
    system.pairs.terms.append(
        {linear.gradient[0][0].cast<double>(), linear.residual[0], objective.gain(1.0)});
  }
  system.pairs.edges.fill(jacobian.robots, [&](const auto& put) {
    for (Index term = 0; term < jacobian.blocks.size(); ++term) {
      const auto& [first, second] = jacobian.blocks[term].robots;
      put(first, {term, second, 0});
      put(second, {term, first, 1});
    }
  });
  detail::Team<3, Scalar, detail::Squares, 2> team;
  team.open<Sequential>(system, objective, [](Index /*robot*/) { return detail::Penalty<3>{}; });
  return timed(team, [](auto& solver) { solver.template iterate<Sequential>(iterations_per_step); });
}

}  // namespace

Contender* make_contender(const char* kind, const Work& work) {
  const std::string name = kind;
  const Snapshot<Scalar> snapshot(Flight(work).next());
  if (name == "eigen_rows") return eigen_pair<Eigen::RowMajor>(snapshot);
  if (name == "eigen_columns") return eigen_pair<Eigen::ColMajor>(snapshot);
  if (name == "paper") return paper_iteration(snapshot);
  return name == "robust" ? robust_iteration(snapshot) : nullptr;
}

}  // namespace rangeguard::bench
