// The default monitor as a contender. The build defines SCALAR.
#pragma once

#include <Eigen/Geometry>

#include "race/contender.hpp"
#include "race/stopwatch.hpp"
#include "rangeguard/monitor.hpp"

namespace rangeguard::bench {

template <class Verdict>
Outcome outcome_of(const Verdict& verdict) {
  return {verdict.status, {verdict.correction[0], verdict.correction[1], verdict.correction[2]}};
}

template <class Execution>
class MonitorContender final : public Contender {
 public:
  MonitorContender(const Work& work, const Options& options, Stopwatch (*start)())
      : monitor_(options), start_(start) {
    monitor_.reserve(work.robots, links_to_reserve(work.robots));
    if (work.rigged) add_rig(Rig{work.robots});
  }

  double step(const Frame& frame, std::vector<Outcome>& outcomes) override {
    const Stopwatch stopwatch = start_();
    for (RobotId id = 0; id < frame.yaws.size(); ++id) {
      const double half = frame.yaws[id] / 2;
      monitor_.add_attitude(frame.time, id, Eigen::Quaterniond(std::cos(half), 0, 0, std::sin(half)));
    }
    const auto& report = feed<Eigen::Vector3d>(monitor_, frame);
    const double seconds = stopwatch.seconds();
    for (const auto& robot : report.robots) outcomes[robot.id] = outcome_of(robot);
    return seconds;
  }

 private:
  void add_rig(const Rig& rig) {
    for (std::size_t k = 0; k < Rig::anchors; ++k) {
      monitor_.add_anchor(rig.anchor_id(k), Eigen::Vector3d(rig.anchor_position(k).data()));
    }
    for (RobotId radio = rig.radio_id(0, 0); radio < rig.radio_id(rig.robots, 0); ++radio) {
      monitor_.add_radio(radio, rig.robot_of(radio), Eigen::Vector3d(rig.lead(radio), 0, 0));
    }
  }

  Monitor<3, SCALAR, Robust<>, Execution> monitor_;
  Stopwatch (*start_)();
};

}  // namespace rangeguard::bench
