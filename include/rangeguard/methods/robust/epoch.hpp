#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/admm/start.hpp"
#include "rangeguard/admm/team.hpp"
#include "rangeguard/core/sequential.hpp"
#include "rangeguard/methods/robust/explanations/explainer.hpp"
#include "rangeguard/methods/robust/sensors/calibrator.hpp"
#include "rangeguard/methods/robust/sensors/range_intake.hpp"
#include "rangeguard/methods/robust/verdict/majority.hpp"
#include "rangeguard/methods/robust/verdict/reporter.hpp"
#include "rangeguard/methods/testimony.hpp"
#include "rangeguard/scp/loop.hpp"

namespace rangeguard::detail {

/// The default method. A monitor runs it on the whole swarm, and an agent on its neighbourhood.
template <class Method, class Scalar, class Sensor>
class RobustSolver {
  using Scene = detail::Scene<Sensor>;
  static constexpr int dim = Scene::dim;

 public:
  using Swarm = typename Scene::Swarm;
  static constexpr bool runs_in_lockstep = false;

  RobustSolver(const Options& options, const Method& method, const FlatArray<Sensor>& sensors)
      : scene_(options, sensors), method_(method), explainer_(method.link_loss) {
    require_positive(method.iterations, "iterations");
  }

  Swarm& swarm() { return scene_.swarm; }

  /// For as many robots and links as the swarm has room for.
  void reserve() {
    const std::size_t robots = swarm().nodes.capacity();
    scene_.peers.reserve(robots);
    explainer_.reserve(robots);
    majority_.reserve(robots);
    restarted_.reserve(robots);
    team_.reserve(robots, 2 * swarm().ranges.links.capacity(),
                  Sensor::width * swarm().others.links.capacity());
  }

  /// An epoch is one SCP step, which starts from the last epoch's corrections and duals.
  template <class Execution>
  void update(Report<dim, Scalar>& report) {
    swarm().call_roll();
    scene_.peers.resize(swarm().size());
    for_each_robot<Execution>([&](Index robot) { predict(scene_, robot); });
    run_scp(Step<Execution>{*this}, 1, method_.iterations);
    majority_.count(scene_);
    judge<Execution>(report);
    summarize(report);
  }

  /// An agent's round is an epoch of its neighbourhood. Returns whether there are new verdicts.
  bool round(RobotId /*own*/, Report<dim, Scalar>& report) {
    update<Sequential>(report);
    return true;
  }

  bool is_alarmed(Index robot) const {
    return scene_.swarm.states[robot].fault.raised() || scene_.swarm.states[robot].contradiction.raised();
  }

  /// An agent takes nothing on a neighbour's word but that the neighbour is wrong: that one sees links beyond
  /// this neighbourhood.
  template <class Packet>
  void hear(Index sender, const Packet& packet) {
    swarm().states[sender].confessed_at = packet.verdict.status == Status::faulty ? packet.time : never;
  }

  /// Completes an agent's packet. It does not testify where a bad link is as likely as a bad neighbour.
  template <class Packet, class Testify>
  void tell(Index own, const Report<dim, Scalar>& report, Packet& packet, const Testify& testify) {
    const auto& peer = scene_.peers[own];
    packet.claim.velocity = peer.claim_age > 0
                                ? Vector<dim>((peer.claim - packet.claim.position) / peer.claim_age)
                                : peer.velocity;
    if (peer.belief == Belief::unlocated) return;
    const auto vote = [](const auto& term) { return term.fit.muted != 0 ? 0 : term.fit.agrees() ? 1 : -1; };
    poll_neighbours(swarm(), own, leads_, vote, [&](Index other, int lead) {
      const auto& verdict = report.robots[swarm().nodes[other].row];
      const bool off = verdict.status == Status::faulty ||
                       scene_.length(other, scene_.peers[other].offset) > scene_.limit();
      if (off || lead > 0) testify(other, !off);
    });
  }

 private:
  template <class Execution>
  struct Step {
    /// Far from the truth a linearization misleads, so it is made at the best explanation.
    void linearize() {
      solver.template fit_links<Execution>();
      if (solver.calibrator_.update(solver.scene_, solver.scene_.calibration))
        solver.template refit_ranges<Execution>();
      solver.explainer_.template explain<Execution>(solver.scene_);
    }
    void open() {
      restart(solver.swarm().system, solver.method_.start, solver.restarted_);
      solver.team_.template open<Execution>(solver.swarm().system, solver.scene_.objective,
                                            [this](Index robot) { return solver.penalty(robot); });
    }
    void iterate(int iterations) { solver.team_.template iterate<Execution>(iterations); }
    void close() {
      solver.template for_each_robot<Execution>([this](Index robot) {
        solver.team_.store_duals(solver.swarm().system, robot);
        solver.swarm().states[robot].standing.refine(solver.team_.x(robot).template cast<double>());
      });
    }

    RobustSolver& solver;
  };

  template <class Execution, class Work>
  void for_each_robot(const Work& work) {
    Execution::for_each(swarm().size(), [&](Index robot) { run_inlined([&] { work(robot); }); });
  }

  template <class Execution>
  void fit_links() {
    swarm().template connect<Execution>(
        [&](auto& link, auto& term) {
          Life life = Life::dead;
          run_inlined([&] { life = admit_range(scene_, link, term); });
          return life;
        },
        [&](auto& link, auto& term) { return refresh_other(scene_, method_.link_loss, link, term); },
        [&](auto& link, auto& term) { linearize_range(scene_, link, term); },
        [&](auto& link, auto& term) {
          weigh_range(scene_, method_.link_loss, link, term);
          follow_dissent(scene_, link, term);
        });
  }

  template <class Execution>
  void refit_ranges() {
    Execution::for_each(static_cast<Index>(swarm().ranges.links.size()), [&](Index k) {
      refit_range(scene_, method_.link_loss, swarm().ranges.links[k], swarm().system.pairs.terms[k]);
    });
  }

  /// A believed robot is held to its claim by its noise. An excluded one is all but free: it has the robot
  /// penalty, and its last correction as one more measurement. This is the reweighting toward ℓ₂,₀.
  Penalty<dim> penalty(Index robot) const {
    const auto& peer = scene_.peers[robot];
    Penalty<dim> result;
    if (peer.is_believed()) {
      const double carry = peer.carry_variance(0);
      result.stiffness =
          per_axis<dim>(1 / (peer.variance.horizontal + carry), 1 / (peer.variance.vertical + carry));
      result.start = scene_.standing(robot).correction();
    } else if (peer.belief == Belief::located) {
      const double limit = scene_.limit();
      const Vector<dim> unexpected = peer.offset - scene_.standing(robot).expected();
      const Vector<dim> sparsity =
          per_axis<dim>(double(method_.robot_penalty.stiffness(unexpected.squaredNorm(), limit)),
                        double(method_.robot_penalty.stiffness(vertical_squared(unexpected), limit)));
      result.stiffness = sparsity + Vector<dim>::Constant(1 / square(scene_.harmless()));
      result.rest = -sparsity.cwiseProduct(unexpected).cwiseQuotient(result.stiffness);
    }
    return result;
  }

  template <class Execution>
  void judge(Report<dim, Scalar>& report) {
    report.robots.resize(swarm().robot_count());
    report.anchors.resize(swarm().size() - swarm().robot_count());
    for_each_robot<Execution>([&](Index robot) {
      const auto& node = swarm().nodes[robot];
      (node.is_anchor ? report.anchors : report.robots)[node.row] = conclude<Scalar>(
          scene_, robot, explainer_.survey_of(robot), explainer_.finding_of(scene_, robot), majority_);
    });
  }

  void summarize(Report<dim, Scalar>& report) {
    const Calibration& calibration = scene_.calibration;
    report.alarm = false;
    report.integrity = 0;
    report.range_bias = Scalar(calibration.bias);
    report.range_scale = Scalar(calibration.scale());
    report.range_sigma = Scalar(std::sqrt(square(scene_.options().range_sigma) + calibration.extra_variance));
    report.suspect_links.clear();
    std::size_t withheld = 0;
    for (const auto& verdict : report.robots) {
      report.integrity += verdict.reason == Reason::no_fix ? 0 : verdict.integrity;
      withheld +=
          verdict.reason == Reason::no_majority || (verdict.reason == Reason::misfit && is_misfit(scene_))
              ? 1U
              : 0U;
    }
    report.majority = 2 * withheld <= report.robots.size();
    for (Index robot = 0; robot < swarm().size(); ++robot) {
      report.alarm = report.alarm || is_alarmed(robot);
      if (explainer_.survey_of(robot).disagree > 0 && majority_.holds(robot))
        list_suspect_links(scene_, robot, report.suspect_links);
    }
    for (std::size_t k = 0; k < swarm().others.links.size() && swarm().clock.step() > 0; ++k) {
      const bool counted =
          swarm().others.links[k].is_counted() && swarm().system.wides.terms[k].fit.degenerate;
      if (counted) swarm().set_aside.add(Cause::degenerate);
    }
  }

  Scene scene_;
  Method method_;
  Calibrator calibrator_;
  Explainer<Scene, decltype(Method::link_loss)> explainer_;
  Team<dim, Scalar, Squares, Sensor::width> team_;
  Majority majority_;
  FlatArray<Index> restarted_;
  FlatArray<int> leads_;
};

}  // namespace rangeguard::detail
