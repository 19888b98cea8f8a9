#pragma once

#include <algorithm>

#include "rangeguard/admm/start.hpp"
#include "rangeguard/admm/team.hpp"
#include "rangeguard/core/sequential.hpp"
#include "rangeguard/integrity/fix.hpp"
#include "rangeguard/integrity/report.hpp"
#include "rangeguard/methods/paper_links.hpp"
#include "rangeguard/methods/paper_share.hpp"
#include "rangeguard/methods/testimony.hpp"
#include "rangeguard/scp/loop.hpp"

namespace rangeguard::detail {

/// Algorithm 1 on a live swarm. `update` runs a whole epoch; `round` runs as much of one robot's as can be
/// done before its neighbours must be heard again.
template <class Method, class Scalar, class Sensor>
class PaperSolver {
 public:
  using Swarm = detail::Swarm<Sensor, PaperParts<Sensor>>;
  static constexpr int dimension = Swarm::dimension;
  static constexpr bool shares_iterates = true;

  PaperSolver(const Options& options, const Method& method, const FlatArray<Sensor>& sensors)
      : swarm_(options, sensors),
        method_(method),
        objective_{method.rho == 0 ? 0.003 / options.position_sigma : method.rho} {
    if (method.rho != 0) require_positive(method.rho, "rho, unless zero,");
    require_positive(method.steps, "steps");
    require_positive(method.iterations, "iterations");
  }

  Swarm& swarm() { return swarm_; }

  /// For as many robots and links as the swarm has room for.
  void reserve() {
    team_.reserve(swarm_.nodes.capacity(), 2 * swarm_.ranges.links.capacity(),
                  Sensor::width * swarm_.others.links.capacity());
  }

  void reset() {
    swarm_.reset();
    share_ = {};
    round_ = calls_ = 0;
  }

  /// The paper's corrections have no covariance.
  static std::optional<Fix<dimension>> fix(RobotId /*id*/) { return std::nullopt; }

  template <class Execution>
  void update(Report<dimension, Scalar>& report) {
    swarm_.call_roll();
    run_scp(Problem<Execution>{*this}, method_.steps, method_.iterations);
    for (Index robot = 0; robot < swarm_.size(); ++robot) check_correction(robot, has_links(robot));
    conclude(report, [&](Index robot) { return has_links(robot); });
  }

  /// An epoch begins with rounds that only announce the claim and the measurements: two, so that a robot
  /// first named in one is heard in the next. Returns whether there are new verdicts.
  bool round(RobotId id, Report<dimension, Scalar>& report) {
    const int round = next_round() - 2;
    if (round < 0) return false;
    if (round == 0) swarm_.call_roll();
    const Index own = swarm_.find(id);
    const int iteration = round % (method_.iterations + 1);
    if (iteration == 0) {
      swarm_.system.robots = swarm_.size();
      linearize_equalities<Sequential>(swarm_, objective_);
      share_.open(swarm_, own);
    } else if (iteration < method_.iterations) {
      share_.iterate(swarm_);
    } else if (own != no_index) {
      swarm_.states[own].restart = method_.start.restart(share_.close(swarm_));
    }
    if (round_ != 0) return false;

    const bool linked = share_.is_answered_since(swarm_.clock.now() - answer_life);
    if (own != no_index) check_correction(own, linked);
    conclude(report, [&](Index robot) { return robot == own ? linked : has_links(robot); });
    return true;
  }

  bool is_alarmed(Index robot) const {
    return swarm_.states[robot].correction.norm() > swarm_.options.alert_limit;
  }

  template <class Packet>
  void hear(Index sender, const Packet& packet) {
    if (packet.claim.time == swarm_.nodes[sender].claim.time) swarm_.nodes[sender].claim = packet.claim;
    auto& state = swarm_.states[sender];
    state.stands_still = !packet.has_iterates;
    state.correction = packet.has_iterates ? packet.iterates.correction : packet.verdict.correction;
    state.restart = packet.has_iterates && packet.iterates.restart;
    if (!packet.has_iterates) return;
    for (const auto& dual : packet.iterates.duals) share_.hear(packet.sender, dual);
  }

  /// Completes an agent's packet.
  template <class Packet, class Testify>
  void tell(Index own, const Report<dimension, Scalar>& /*report*/, Packet& packet, const Testify& testify) {
    packet.iterates.correction = swarm_.states[own].correction;
    packet.iterates.restart = swarm_.states[own].restart;
    share_.tell(packet.iterates.duals);
    const auto vote = [&](const auto& term) {
      return std::abs(term.residual) < swarm_.options.alert_limit ? 1 : -1;
    };
    poll_neighbours(swarm_, own, leads_, vote,
                    [&](Index other, int lead) { testify(other, lead > 0 && !is_alarmed(other)); });
  }

 private:
  static constexpr double answer_life = 0.5;  ///< s, as long as a frequent sample stays fresh

  template <class Execution>
  struct Problem {
    void linearize() { linearize_equalities<Execution>(solver.swarm_, solver.objective_); }

    void open() {
      auto& states = solver.swarm_.states;
      for (Index robot = 0; robot < solver.swarm_.system.robots; ++robot) {
        if (states[robot].restart) zero_duals(solver.swarm_.system, robot);
      }
      solver.team_.template open<Execution>(solver.swarm_.system, solver.objective_, [&](Index robot) {
        return Penalty<dimension>{-Axes<dimension>::of(states[robot].correction)};
      });
    }

    void iterate(int iterations) { solver.team_.template iterate<Execution>(iterations); }

    void close() {
      auto& system = solver.swarm_.system;
      solver.team_.template finish<Execution>();
      Execution::for_each(system.robots, [&](Index robot) { solver.team_.store_duals(system, robot); });
      for (Index robot = 0; robot < system.robots; ++robot) {
        auto& state = solver.swarm_.states[robot];
        state.restart = solver.method_.start.restart(largest_dual(system, robot));
        state.correction += solver.team_.x(robot).template cast<double>();
      }
    }

    PaperSolver& solver;
  };

  /// The number of this round in its epoch. An agent that has missed calls falls back into step after the
  /// next epoch that gets them all.
  int next_round() {
    const int rounds = method_.rounds_per_epoch();
    if (swarm_.clock.step() != 0 && std::exchange(calls_, 0) == rounds) round_ = 0;
    calls_ = (std::min)(calls_ + 1, rounds);
    return std::exchange(round_, (round_ + 1) % rounds);
  }

  bool has_links(Index robot) const {
    const auto& system = swarm_.system;
    return robot < system.robots && system.pairs.of(robot).size() + system.wides.of(robot).size() > 0;
  }

  /// One wild sample can throw a whole swarm so far that the penalty would take hours to bring it back. So a
  /// robot that is far out starts again if all its links fit the bare claims, as does one without links.
  void check_correction(Index robot, bool linked) {
    auto& state = swarm_.states[robot];
    const double limit = swarm_.options.alert_limit;
    if (linked && (state.correction.norm() < 3 * limit || worst_claim_misfit(swarm_, robot) >= limit / 2))
      return;
    state.correction.setZero();
    state.restart = true;
  }

  /// The paper has no bounds, and clears every robot under the limit. One without links is not cleared here.
  Verdict<dimension, Scalar> judge(Index robot, bool linked) const {
    const auto& state = swarm_.states[robot];
    Verdict<dimension, Scalar> verdict;
    verdict.id = swarm_.nodes[robot].id;
    verdict.clock_offset = swarm_.nodes[robot].clock.offset();
    verdict.reported = carried(swarm_, robot, swarm_.clock.now());
    verdict.correction = state.correction.template cast<Scalar>();
    verdict.integrity = verdict.correction.norm();
    const bool off = verdict.integrity > Scalar(swarm_.options.alert_limit);
    if (linked) {
      verdict.status = off ? Status::faulty : Status::healthy;
      verdict.reason = off ? Reason::position_error : Reason::none;
    } else if (!swarm_.has_fix(robot)) {
      verdict.reason = Reason::no_fix;
    }
    return verdict;
  }

  template <class IsLinked>
  void conclude(Report<dimension, Scalar>& report, const IsLinked& is_linked) {
    swarm_.shape(report);
    report.integrity = 0;
    for (Index robot = 0; robot < swarm_.size(); ++robot) {
      const auto& verdict = swarm_.row_of(robot, report) = judge(robot, is_linked(robot));
      report.integrity += verdict.integrity;
    }
    report.alarm = report.integrity > Scalar(swarm_.options.alert_limit);
    report.range_sigma = Scalar(swarm_.options.range_sigma);
  }

  Swarm swarm_;
  Method method_;
  Equalities objective_;
  Team<dimension, Scalar, Equalities, Sensor::width> team_;
  PaperShare<Swarm> share_;  ///< an agent has this in place of the team
  FlatArray<int> leads_;
  int round_ = 0;
  int calls_ = 0;  ///< at the clock's present time
};

}  // namespace rangeguard::detail
