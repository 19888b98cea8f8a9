#pragma once

#include "rangeguard/admm/start.hpp"
#include "rangeguard/admm/team.hpp"
#include "rangeguard/core/sequential.hpp"
#include "rangeguard/methods/robust/explanations/explainer.hpp"
#include "rangeguard/methods/robust/model/calibration_store.hpp"
#include "rangeguard/methods/robust/penalty.hpp"
#include "rangeguard/methods/robust/protection/clusters.hpp"
#include "rangeguard/methods/robust/protection/reporter.hpp"
#include "rangeguard/methods/robust/protection/solo.hpp"
#include "rangeguard/methods/robust/voice.hpp"
#include "rangeguard/scp/loop.hpp"

namespace rangeguard::detail {

/// The default method. A monitor runs it on the whole swarm, and an agent on its neighbourhood.
template <class Method, class Scalar, class Sensor>
class RobustSolver {
  using Scene = detail::Scene<Sensor>;
  static constexpr int dim = Scene::dim;

 public:
  using Swarm = typename Scene::Swarm;
  static constexpr bool shares_iterates = false;

  /// An epoch is one SCP step, which starts from the last epoch's corrections and duals.
  template <class Execution>
  void update(Report<dim, Scalar>& report) {
    swarm().call_roll();
    scene_.peers.resize(swarm().size());
    scene_.claims.resize(swarm().size());
    for_each_inlined<Execution>(swarm().size(), [&](Index robot) {
      if (swarm().states[robot].radio.is_new()) store_.recall(scene_, robot);
      predict(scene_, robot);
    });
    run_scp(Step<Execution>{*this, scene_, method_}, 1, method_.iterations);
    clusters_.template update<Execution>(
        scene_, [&](Index robot) { return explainer_.survey_of(robot).is_strained(odds::plausible); });
    majority_.count<Execution>(scene_);
    reporter_.write<Execution>(scene_, explainer_, majority_, report);
  }

 private:
  template <class Execution>
  struct Step {
    /// Far from the truth a linearization misleads, so it is made at the best explanation.
    void linearize() {
      fit_links<Execution>(scene, method.link_loss);
      if (solver.calibrator_.update(scene, scene.calibration))
        refit_ranges<Execution>(scene, method.link_loss);
      if (!solver.calibrator_.is_known() && solver.explainer_.audit(scene)) {
        solver.calibrator_ = {};
        refit_ranges<Execution>(scene, method.link_loss);
      }
      solver.explainer_.template explain<Execution>(scene);
    }
    void open() {
      restart(scene.swarm.system, method.start, solver.restarted_);
      solver.team_.template open<Execution>(scene.swarm.system, scene.objective, [this](Index robot) {
        return penalty_of(scene, method.robot_penalty, robot);
      });
    }
    void iterate(int iterations) { solver.team_.template iterate<Execution>(iterations); }
    void close() {
      for_each_inlined<Execution>(scene.swarm.size(), [this](Index robot) {
        solver.team_.store_duals(scene.swarm.system, robot);
        scene.swarm.states[robot].standing.refine(Axes<dim>::of(solver.team_.x(robot)));
      });
    }

    RobustSolver& solver;
    Scene& scene;
    const Method& method;
  };

 public:
  RobustSolver(const Options& options, const Method& method, const FlatArray<Sensor>& sensors)
      : scene_(options, sensors), method_(method), explainer_(method.link_loss) {
    require_positive(method.iterations, "iterations");
  }

  Swarm& swarm() { return scene_.swarm; }

  /// For as many robots and links as the swarm has room for.
  void reserve() {
    const std::size_t robots = swarm().nodes.capacity();
    scene_.peers.reserve(robots);
    scene_.claims.reserve(robots);
    clusters_.reserve(robots);
    explainer_.reserve(robots);
    majority_.reserve(robots);
    reporter_.reserve(robots);
    restarted_.reserve(robots);
    team_.reserve(robots, 2 * swarm().ranges.links.capacity(),
                  Sensor::width * swarm().others.links.capacity());
  }

  void reset() {
    swarm().reset();
    scene_.calibration = {};
    calibrator_ = {};
    store_ = {};
    explainer_.reset();
    majority_.reset();
  }

  std::optional<Fix<dim>> fix(RobotId id) const {
    const Index robot = scene_.swarm.find(id);
    if (robot == no_index || !scene_.swarm.states[robot].fix.is_known) return std::nullopt;
    const FixBasis<dim>& basis = scene_.swarm.states[robot].fix;
    return fix_of(scene_, basis, explainer_.survey_of(basis.slot));
  }

  /// Of a robot's level error, alone or in a cluster. Right after an update.
  Ellipse vaguest_level(RobotId id) const {
    const Index robot = scene_.swarm.find(id);
    const Ellipse alone = protect_solo(scene_, robot, explainer_.survey_of(robot), {}).level;
    const Ellipse& together = scene_.swarm.states[robot].clusters.vaguest;
    return alone.major() > together.major() ? alone : together;
  }

  Calibration calibration() const { return store_.read(scene_, calibrator_); }
  void set_calibration(const Calibration& known) { store_.write(scene_, calibrator_, known); }

  /// An agent's round is an epoch of its neighbourhood. Returns whether there are new verdicts.
  bool round(RobotId /*own*/, Report<dim, Scalar>& report) {
    update<Sequential>(report);
    return true;
  }

  bool is_alarmed(Index robot) const { return scene_.swarm.states[robot].history.is_alarming(); }

  /// An agent takes nothing on a neighbour's word but that the neighbour is wrong.
  template <class Packet>
  void hear(Index sender, const Packet& packet) {
    swarm().states[sender].standing.hear(packet.verdict.status == Status::faulty);
  }

  template <class Packet, class Testify>
  void tell(Index own, const Report<dim, Scalar>& report, Packet& packet, const Testify& testify) {
    speak(scene_, own, report, leads_, packet, testify);
  }

 private:
  Scene scene_;
  Method method_;
  Calibrator calibrator_;
  CalibrationStore store_;
  Explainer<Scene, decltype(Method::link_loss)> explainer_;
  /// Its steps are from a linearization that each epoch makes anew in double, so floats lose nothing.
  Team<dim, float, Squares, Sensor::width> team_;
  ClusterProtection<Scene> clusters_;
  Majority majority_;
  Reporter reporter_;
  FlatArray<Index> restarted_;
  FlatArray<int> leads_;
};

}  // namespace rangeguard::detail
