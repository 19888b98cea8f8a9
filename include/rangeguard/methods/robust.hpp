#pragma once

#include "rangeguard/admm/start.hpp"
#include "rangeguard/methods/robust/epoch.hpp"
#include "rangeguard/scp/weights.hpp"

namespace rangeguard {

/// The default method: the paper's SCP and per-robot ADMM, reweighted for real radios. docs/method.md
/// explains it.
template <class LinkLoss = RedescendingLoss, class RobotPenalty = LogPenalty, class Start = WarmStart>
struct Robust {
  LinkLoss link_loss{};
  RobotPenalty robot_penalty{};
  int iterations = 5;  ///< of ADMM in each epoch
  Start start{};       ///< between epochs

  /// How often an `Agent` should be updated in each epoch: once to announce its samples, and once to judge
  /// with its neighbours'. With one round, its verdicts lag by an epoch.
  int rounds_per_epoch() const { return 2; }

  template <class Scalar, class Sensor>
  using Solver = detail::RobustSolver<Robust, Scalar, Sensor>;
};

}  // namespace rangeguard
