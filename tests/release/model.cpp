// A model of a user's own, with two rows and a setting.
#include "team.hpp"

namespace release {

using namespace rangeguard;

namespace {

/// Where the second robot is from the first, in the shared frame.
struct Displacement {
  using Value = Eigen::Vector2d;
  using Linear = Linearization<2, double, 2, 2>;
  static constexpr const char* name = "displacement";

  double noise = 100;  ///< m; too poor to show anything, unless the monitor takes the model that it is given

  double sigma(const Options& /*options*/) const { return noise; }
  static bool plausible(const Value& value) { return value.norm() < 1000; }

  static Linear linearize(const Value& value, const Linear::At& at) {
    if (at[0] == at[1]) return Linear::degenerate();
    Linear linear;
    for (std::size_t row = 0; row < 2; ++row) {
      const Value axis = Value::Unit(Eigen::Index(row));
      linear.residual[row] = axis.dot(value - (at[1] - at[0]));
      linear.gradient[row] = {-axis, axis};
    }
    return linear;
  }
};

}  // namespace

TEST_CASE("a user's model alone names the spoofed robot") {
  Monitor<2, double, Robust<>, Sequential, Displacement> monitor({}, {}, Displacement{0.1});
  monitor.add<Displacement>(0, {0, 1}, {5000, 0});
  const auto& report = fly<2>(monitor, [&monitor](double time, RobotId from, RobotId to) {
    monitor.add<Displacement>(time, {from, to}, truth<2>(to) - truth<2>(from));
  });
  check_names_the_spoofed(report);
  CHECK(report.set_aside[Cause::impossible] == 1);
}

}  // namespace release
