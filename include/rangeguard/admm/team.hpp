#pragma once

#include <algorithm>
#include <cstddef>

#include "rangeguard/admm/dual_step.hpp"
#include "rangeguard/admm/objective.hpp"
#include "rangeguard/admm/opening.hpp"
#include "rangeguard/admm/residuals.hpp"
#include "rangeguard/core/buckets.hpp"
#include "rangeguard/core/sequential.hpp"

namespace rangeguard::detail {

/// ADMM for many robots. An iteration is an x-step and a dual step for each, and within either they are
/// independent. So they go in blocks, one robot in each lane of a vector register. Terms of more than two
/// robots are rare, and stay scalar.
template <int Dim, class Scalar, class Objective, std::size_t Width>
class Team {
 public:
  using Point = Vector<Dim, Scalar>;

  void reserve(std::size_t robots, std::size_t pair_edges, std::size_t wide_edges) {
    // Each block has as many rows as its busiest robot, which at worst is the only one with any.
    rows_.reserve(robots / lanes + 1, pair_edges);
    wide_rows_.reserve(robots + lanes, wide_edges);
    blocks_.reserve(robots / lanes + 1);
    x_.reserve(robots + lanes + 1);
    next_x_.reserve(robots + lanes + 1);
  }

  /// Takes a system whose terms the objective has weighed. `penalty_of(robot)` gives a `Penalty`.
  template <class Execution, class AnySystem, class PenaltyOf>
  void open(const AnySystem& system, const Objective& objective, const PenaltyOf& penalty_of) {
    shape(system);
    keep_ = Scalar(objective.keep());
    dual_step_is_due_ = !Objective::has_copies;
    for_each_inlined<Execution>(blocks_.size(),
                                [&](Index block) { open_block(block, system, objective, penalty_of); });
  }

  /// Each iteration's dual step waits for the next x-step, so that one pass does both.
  template <class Execution>
  void iterate(int count) {
    for (; count > 0; --count, dual_step_is_due_ = true) {
      const auto blocks = static_cast<Index>(blocks_.size());
      Execution::for_each((blocks + run - 1) / run,
                          [&](Index part) { iterate_run(part * run, (std::min)((part + 1) * run, blocks)); });
      x_.swap(next_x_);
    }
  }

  /// Completes the last iteration.
  template <class Execution>
  void finish() {
    if (!dual_step_is_due_) return;
    for_each_inlined<Execution>(blocks_.size(),
                                [&](Index index) { blocks_[index].force = dual_step(index); });
    dual_step_is_due_ = false;
  }

  /// Saves the duals in the terms of which this robot is the first, since those outlive the rows.
  template <class AnySystem>
  void store_duals(AnySystem& system, Index robot) const {
    const Row* row = rows_[robot / lanes].first;
    for (const Edge& edge : system.pairs.of(robot)) {
      system.pairs.prefetch_after(edge);
      using Dual = decltype(system.pairs.terms[0].dual);
      Dual unused{};
      const std::array<Dual*, 2> by_role = {&system.pairs.terms[edge.term].dual,
                                            &unused};  // a branch would miss
      *by_role[edge.role] = Dual(lane(row->dual, robot % lanes));
      ++row;
    }
    Index next = 0;
    for (const Edge& edge : system.wides.of(robot)) {
      if (edge.role == 0) system.wides.terms[edge.term].dual = wide_rows_[robot].first[next].dual;
      ++next;
    }
  }

  /// Takes the system's residuals anew, between iterations. For equalities, after `finish`.
  template <class AnySystem>
  void retarget(const AnySystem& system, Index robot) {
    Block& block = blocks_[robot / lanes];
    const std::size_t k = robot % lanes;
    Point force = block.force.vector(k);
    Row* row = rows_[robot / lanes].first;
    for (const Edge& edge : system.pairs.of(robot)) {
      const auto& term = system.pairs.terms[edge.term];
      if (term.gain > 0) {
        force -=
            lane(row->gain, k) * (Scalar(term.residual) - lane(row->target, k)) * row->gradient.vector(k);
        set_lane(row->target, k, term.residual);
      }
      ++row;
    }
    Index next = 0;
    for (const Edge& edge : system.wides.of(robot)) {
      const auto& term = system.wides.terms[edge.term];
      WideRow& wide = wide_rows_[robot].first[next++];
      if (term.gain == 0) continue;
      force -= Scalar(term.curvature) * (Scalar(term.residual) - wide.target) * wide.gradient;
      wide.target = Scalar(term.residual);
    }
    block.force.set(k, force);
  }

  /// For equalities, after an iteration.
  [[gnu::flatten]] Residuals residuals() const {
    ResidualSum<Dim, Scalar> sum;
    for (Index index = 0; index < blocks_.size(); ++index) {
      const Block& block = blocks_[index];
      Steps pull;
      for (const Row& row : rows_[index])
        pull += sum.add_row(row.violation(block.x, x_.begin()), row.gain, 2) * row.gradient;
      for (Index k = 0; k < lanes && !wide_rows_.empty(); ++k) {
        for (const WideRow& row : wide_rows_[index * lanes + k]) {
          Number gain{};
          set_lane(gain, k, row.gain);
          const auto violation = splat<Number>(row.violation(x_[index * lanes + k], x_.begin()));
          pull +=
              sum.add_row(violation, gain, Width) * Steps::collect([&](std::size_t) { return row.gradient; });
        }
      }
      const auto before =
          Steps::collect([&](std::size_t k) { return next_x_[index * lanes + Index(k)].data(); });
      sum.add_robot(block.x_step, pull, block.x - before);
    }
    return sum.total();
  }

  /// For equalities, between iterations.
  void scale_rho(Scalar factor) {
    for (Index index = 0; index < blocks_.size(); ++index) {
      blocks_[index].x_step.stiffen(factor);
      for (Row& row : rows_[index]) row.gain *= factor;
      for (Index k = 0; k < lanes && !wide_rows_.empty(); ++k) {
        for (WideRow& row : wide_rows_[index * lanes + k]) row.gain *= factor;
      }
    }
  }

  const Point& x(Index robot) const { return x_[robot]; }

 private:
  using Number = Lanes<Scalar>;
  using Steps = Axes<Dim, Number>;
  using Row = LaneRow<Dim, Scalar>;
  using WideRow = rangeguard::Row<Dim, Scalar, (Width > 3 ? Width : 3)>;
  using Opening = detail::Opening<Dim, Scalar, Objective::has_copies>;
  static constexpr Index lanes = lane_count<Scalar>;
  static constexpr Index run = 32 / lanes;  ///< blocks, which stay in the nearest cache

  struct Block {
    typename Objective::template Kernel<Dim, Number> x_step;
    Steps x;
    Steps force;
  };

  /// The x-steps wait until all the dual steps are done, so that the processor overlaps them.
  [[gnu::flatten]] void iterate_run(Index first, Index last) {
    for (Index index = first; index < last && dual_step_is_due_; ++index)
      blocks_[index].force = dual_step(index);
    for (Index index = first; index < last; ++index) {
      Block& block = blocks_[index];
      block.x = block.x_step(block.x, block.force);
      publish(block.x, index, next_x_);
    }
  }

  static void publish(const Steps& steps, Index block, FlatArray<Point>& to) {
    for (Index k = 0; k < lanes; ++k) to[block * lanes + k] = steps.vector(k);
  }

  Steps dual_step(Index block) {
    Steps force = relax_rows<Dim, Number>(rows_[block], blocks_[block].x, x_.begin(), keep_);
    if (!wide_rows_.empty()) force += wide_dual_step(block);
    return force;
  }

  [[gnu::noinline]] Steps wide_dual_step(Index block) {
    Steps force;
    for (Index robot = block * lanes; robot < (block + 1) * lanes; ++robot) {
      force.set(robot % lanes, rangeguard::dual_step(wide_rows_[robot], x_[robot], x_.begin(), keep_));
    }
    return force;
  }

  template <class AnySystem>
  void shape(const AnySystem& system) {
    const Index blocks = (system.robots + lanes - 1) / lanes;
    blocks_.resize(blocks);
    x_.resize(blocks * lanes + 1);  // see `gather`
    next_x_.resize(x_.size());
    rows_.shape(blocks, [&](Index block) {
      std::size_t most = 0;
      for (Index robot = block * lanes; robot < (std::min)((block + 1) * lanes, system.robots); ++robot) {
        most = (std::max)(most, system.pairs.of(robot).size());
      }
      return most;
    });
    wide_rows_.shape(system.wides.edges.empty() ? 0 : blocks * lanes,
                     [&](Index robot) { return robot < system.robots ? system.wides.of(robot).size() : 0; });
  }

  template <class AnySystem, class PenaltyOf>
  void open_block(Index index, const AnySystem& system, const Objective& objective,
                  const PenaltyOf& penalty_of) {
    Block& block = blocks_[index];
    fill_rows(rows_[index], index * lanes, system);
    std::array<Penalty<Dim>, lanes> penalties;
    for (Index k = 0; k < lanes && index * lanes + k < system.robots; ++k)
      penalties[k] = penalty_of(index * lanes + k);
    const auto each = [&](Axes<Dim> Penalty<Dim>::*field) {
      return Steps::collect([&](std::size_t k) -> const auto& { return penalties[k].*field; });
    };
    block.x = each(&Penalty<Dim>::start);
    publish(block.x, index, x_);

    Opening opening;
    for (const Row& row : rows_[index]) {
      opening.add(row.gradient, row.gain * Scalar(objective.curvature_per_gain()), row.target, row.dual, 1);
    }
    if (!wide_rows_.empty()) open_wides(index, system, opening);
    const Number copies = opening.copies * Scalar(objective.copy_weight());
    block.x_step = {opening.curvature.plus_diagonal(copies, copies, copies), each(&Penalty<Dim>::stiffness),
                    each(&Penalty<Dim>::rest)};
    block.force = opening.force;
  }

  template <class AnySystem>
  [[gnu::noinline]] void open_wides(Index block, const AnySystem& system, Opening& opening) {
    for (Index robot = block * lanes; robot < (std::min)((block + 1) * lanes, system.robots); ++robot) {
      WideRow* row = wide_rows_[robot].first;
      for (const Edge& edge : system.wides.of(robot)) {
        const auto& term = system.wides.terms[edge.term];
        fill_row(*row++, term, edge.role);
        Steps gradient;
        Number weight{};
        gradient.set(robot % lanes, term.gradients[edge.role]);
        set_lane(weight, robot % lanes, term.curvature);
        opening.add(gradient, weight, splat<Number>(term.residual), splat<Number>(term.dual), term.arity - 1);
      }
    }
  }

  Buckets<Row> rows_;           ///< of each block
  Buckets<WideRow> wide_rows_;  ///< of each robot
  FlatArray<Block> blocks_;
  FlatArray<Point> x_;  ///< the blocks' steps again, robot by robot, for neighbours to read
  FlatArray<Point> next_x_;
  Scalar keep_ = 1;
  bool dual_step_is_due_ = false;
};

}  // namespace rangeguard::detail
