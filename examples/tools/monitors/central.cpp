#include <algorithm>
#include <type_traits>

#include "monitors/convert.hpp"
#include "rangeguard/formation.hpp"
#include "rangeguard/monitor.hpp"

namespace rangeguard::tools {
namespace {

template <int Dim, class Policy>
class CentralMonitor final : public SwarmMonitor {
 public:
  explicit CentralMonitor(const MonitorSettings& settings) : monitor_(settings.options) {
    add_rig<Dim>(monitor_, settings.rig);
  }

  void add(const Sample& sample) override {
    const auto& [a, b, c] = sample.robots;
    switch (sample.kind) {
      case SampleKind::position:
        return monitor_.add_position(sample.time, a, to_vector<Dim>(sample.value), sample.accuracy);
      case SampleKind::range:
        return monitor_.add_range(sample.time, a, b, sample.value[0]);
      case SampleKind::bearing:
        return monitor_.add_bearing(sample.time, a, b, to_vector<Dim>(sample.value));
      case SampleKind::tdoa:
        return monitor_.add_tdoa(sample.time, a, b, c, sample.value[0]);
      case SampleKind::angle:
        return monitor_.add_angle(sample.time, a, b, c, sample.value[0]);
      case SampleKind::attitude:
        return monitor_.add_attitude(sample.time, a, to_quaternion(sample.attitude));
    }
  }

  const Epoch& update(double time) override {
    to_epoch(monitor_.update(time), epoch_);
    if constexpr (std::is_same_v<Policy, Robust<>>) epoch_.radios_scale = monitor_.calibration().range_scale;
    return epoch_;
  }

 private:
  Monitor<Dim, double, Policy> monitor_;
  Epoch epoch_;
};

/// Here, because it shares the default monitor's solver, which is then compiled once.
template <int Dim>
std::vector<double> limits_of(const FormationPlan& plan, const Options& options) {
  const auto to_vectors = [](const std::vector<Point>& points) {
    std::vector<Vector<Dim>> vectors(points.size());
    std::transform(points.begin(), points.end(), vectors.begin(), to_vector<Dim>);
    return vectors;
  };
  const auto formation =
      check_formation(to_vectors(plan.robots), plan.links, to_vectors(plan.anchors), options);
  std::vector<double> limits;
  limits.reserve(formation.robots.size());
  for (const auto& robot : formation.robots) limits.push_back(robot.smallest_alert_limit);
  return limits;
}

}  // namespace

std::vector<double> smallest_alert_limits(const FormationPlan& plan, const Options& options, int dimension) {
  return dimension == 2 ? limits_of<2>(plan, options) : limits_of<3>(plan, options);
}

std::unique_ptr<SwarmMonitor> make_central_monitor(const MonitorSettings& settings) {
  return make_for<SwarmMonitor, CentralMonitor>(settings);
}

}  // namespace rangeguard::tools
