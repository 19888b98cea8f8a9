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
  }

  double step(const Frame& frame, std::vector<Outcome>& outcomes) override {
    const Stopwatch stopwatch = start_();
    const auto& report = feed<Eigen::Vector3d>(monitor_, frame);
    const double seconds = stopwatch.seconds();
    for (const auto& robot : report.robots) outcomes[robot.id] = outcome_of(robot);
    return seconds;
  }

 private:
  Monitor<3, SCALAR, Robust<>, Execution> monitor_;
  Stopwatch (*start_)();
};

}  // namespace rangeguard::bench
