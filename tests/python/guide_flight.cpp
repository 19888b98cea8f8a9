// Flies the functions of docs/guide.md, which test_manual.py gathers into guide.hpp.
#include <cassert>
#include <vector>

#include "guide.hpp"

namespace {

struct Filter {
  void update(const Eigen::Vector3d& measured, const Eigen::Matrix3d& noise) {
    position = measured;
    covariance = noise;
  }

  Eigen::Vector3d position = Eigen::Vector3d::Zero();
  Eigen::Matrix3d covariance = Eigen::Matrix3d::Zero();
};

}  // namespace

int main() {
  const std::vector<Eigen::Vector3d> truth = {{0, 0, 1}, {8, 0, 4}, {0, 8, 6}, {8, 8, 1},
                                              {4, 3, 9}, {3, 5, 0}, {9, 4, 7}};
  Monitor monitor = make_monitor();
  const rangeguard::Report<3>* report = &monitor.update(0);
  assert(decide(*report, 0) == Action::keep_distance);

  for (int epoch = 1; epoch <= 40; ++epoch) {
    const double now = 0.1 * epoch;
    for (rangeguard::RobotId id = 0; id < truth.size(); ++id) {
      const Eigen::Vector3d spoof(id == 4 && now > 2 ? 3 : 0, 0, 0);
      on_position(monitor, now - 0.05, id, truth[id] + spoof);
      for (rangeguard::RobotId other = 0; other < id; ++other)
        on_range(monitor, now - 0.08, id, other, (truth[id] - truth[other]).norm());
    }
    report = &on_timer(monitor, now);
  }
  assert(decide(*report, 0) == Action::carry_on);
  assert(decide(*report, 4) == Action::steer_by_ranges);

  Filter filter;
  feed_back(monitor, 4, filter);
  assert((filter.position - truth[4]).norm() < 0.1 && filter.covariance.trace() > 0);

  Monitor next = monitor_for_next_flight(monitor);
  assert(next.update(0).robots.empty());
}
