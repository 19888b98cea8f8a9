#include "expect.hpp"

namespace rangeguard::test {
namespace {

constexpr RobotId grid_side = 48;
constexpr RobotId grid_robots = grid_side * grid_side;
static_assert(grid_robots > detail::Locality::least_robots);

Vector<2> place_in_grid(RobotId id) {
  const RobotId row = id / grid_side;
  return {5.0 * (id % grid_side), 5.0 * row};
}
RobotId arrival(RobotId k) {
  return k * 1021 % grid_robots;
}
bool is_spoofed(RobotId id) {
  return id % 23 == 5;
}

/// One more robot is there at first, and leaves. A hundred ranges of each epoch come again, far too late.
template <class Execution>
Report<2> fly_grid() {
  Options options;
  options.forget_after = 0.25;
  Monitor<2, double, Robust<>, Execution> monitor(options);
  monitor.add_position(0, grid_robots, {0, 0});
  for (int epoch = 0; epoch < 12; ++epoch) {
    const double time = epoch / 10.0;
    for (RobotId k = 0; k < grid_robots; ++k) {
      const RobotId id = arrival(k);
      monitor.add_position(time, id, place_in_grid(id) + Vector<2>(is_spoofed(id) ? 3 : 0, 0));
      // More links arrive later, which renumbers it again in the middle of the attack.
      for (const RobotId step :
           {1U, grid_side, grid_side + 1, grid_side - 1, 2U, 2 * grid_side, 2 * grid_side + 1}) {
        const double range = (place_in_grid(id + step) - place_in_grid(id)).norm();
        if (id + step < grid_robots && range < (epoch < 8 ? 8 : 12))
          monitor.add_range(time, id, id + step, range);
      }
      if (id < 100) monitor.add_range(time - 5, id, id + grid_side, 50);
    }
    monitor.update(time);
  }
  return monitor.update(1.1);
}

/// Work that read what other work of its pass writes would come out differently in this order.
struct Backwards {
  template <class Work>
  static void for_each(Index left, const Work& work) {
    while (left > 0) work(--left);
  }
};

}  // namespace

TEST_CASE("A swarm large enough to be renumbered keeps its verdicts and its report's order", "[large]") {
  const Report<2> report = fly_grid<Sequential>();
  REQUIRE(report.robots.size() == grid_robots);
  int wrong = 0;
  for (RobotId row = 0; row < grid_robots; ++row) {
    const RobotId id =
        arrival((row + grid_robots - 1) % grid_robots);  // the last has the place of the one that left
    const auto& robot = report.robots[row];
    wrong += robot.id != id || robot.status != (is_spoofed(id) ? Status::faulty : Status::healthy) ||
             (robot.reported + robot.correction - place_in_grid(id)).norm() > 0.05;
  }
  CHECK(wrong == 0);
  CHECK(report.set_aside[Cause::out_of_order] == 1200);

  const Report<2> reordered = fly_grid<Backwards>();
  CHECK(std::equal(report.robots.begin(), report.robots.end(), reordered.robots.begin(),
                   reordered.robots.end(), [](const auto& a, const auto& b) {
                     return a.id == b.id && a.status == b.status && a.correction == b.correction;
                   }));
}

}  // namespace rangeguard::test
