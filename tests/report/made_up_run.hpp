// Verdicts written by hand, so that the report is tested apart from any monitor.
#pragma once

#include <functional>

#include "report/recorder.hpp"

namespace rangeguard::tools {

/// Healthy robots on a grid, 5 m apart.
inline Epoch calm_epoch(double time, RobotId robots) {
  Epoch epoch;
  epoch.time = time;
  for (RobotId id = 0; id < robots; ++id) {
    const RobotId row = id / 4;
    epoch.robots.push_back({id, Status::healthy, 0.1, {5.0 * (id % 4), 5.0 * row, 2}, {}, 0.3, 0.6, 0});
  }
  return epoch;
}

inline RobotRow& spoof(Epoch& epoch, RobotId id, double metres) {
  RobotRow& robot = epoch.robots.at(id);
  robot.status = Status::faulty;
  robot.reported[0] += metres;
  robot.correction[0] = -metres;
  robot.integrity = epoch.integrity = metres;
  epoch.alarm = true;
  return robot;
}

inline RobotRow& doubt(Epoch& epoch, RobotId id, Reason reason) {
  RobotRow& robot = epoch.robots.at(id);
  robot.status = Status::unverified;
  robot.reason = reason;
  return robot;
}

/// Epochs at 10 Hz, in which each robot ranges to the next. `edit` may change each, given its number.
inline Recorder record_run(RobotId robots, int epochs, const std::function<void(Epoch&, int)>& edit,
                           Recorder::Span span = Recorder::Span::whole_run) {
  Recorder recorder({}, span);
  for (int k = 0; k < epochs; ++k) {
    Epoch epoch = calm_epoch(k / 10.0, robots);
    edit(epoch, k);
    for (RobotId id = 1; id < robots && k % 10 == 0; ++id) {
      recorder.add(Sample{SampleKind::range, epoch.time, {id - 1, id}, {5}});
    }
    recorder.add(epoch);
  }
  return recorder;
}

}  // namespace rangeguard::tools
