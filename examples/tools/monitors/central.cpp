#include "monitors/convert.hpp"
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

  const Epoch& update(double time) override { return to_epoch(monitor_.update(time), epoch_); }

 private:
  Monitor<Dim, double, Policy> monitor_;
  Epoch epoch_;
};

}  // namespace

std::unique_ptr<SwarmMonitor> make_central_monitor(const MonitorSettings& settings) {
  return make_for<SwarmMonitor, CentralMonitor>(settings);
}

}  // namespace rangeguard::tools
