#include "monitors/convert.hpp"
#include "rangeguard/agent.hpp"
#include "rangeguard/tally.hpp"

namespace rangeguard::tools {
namespace {

template <int Dim, class Policy>
class OneAgent final : public RobotAgent {
 public:
  OneAgent(const MonitorSettings& settings, RobotId id) : agent_(id, settings.options), rig_(settings.rig) {
    add_rig<Dim>(agent_, rig_);
  }

  void add(const Sample& sample) override {
    auto [a, b, c] = sample.robots;
    if (sample.kind == SampleKind::range && rig_.is_anchor(rig_.carrier(a))) std::swap(a, b);
    if (rig_.carrier(a) != agent_.id()) return;
    switch (sample.kind) {
      case SampleKind::position:
        return agent_.add_position(sample.time, to_vector<Dim>(sample.value), sample.accuracy);
      case SampleKind::range:
        return agent_.add_range(sample.time, a, b, sample.value[0]);
      case SampleKind::bearing:
        return agent_.add_bearing(sample.time, b, to_vector<Dim>(sample.value));
      case SampleKind::tdoa:
        return agent_.add_tdoa(sample.time, b, c, sample.value[0]);
      case SampleKind::angle:
        return agent_.add_angle(sample.time, b, c, sample.value[0]);
      case SampleKind::attitude:
        return agent_.add_attitude(sample.time, to_quaternion(sample.attitude));
    }
  }

  void receive(const Bytes& message) override { agent_.receive(message); }
  const Bytes& message() override { return agent_.message(); }

  const Epoch& update(double time) override {
    agent_.update(time);
    return to_epoch(agent_.report(), epoch_);
  }

 private:
  Agent<Dim, double, Policy> agent_;
  Rig rig_;
  Epoch epoch_;
};

/// A tally is the same for every method.
template <int Dim, class /*Policy*/>
class OneTally final : public AgentTally {
 public:
  explicit OneTally(const MonitorSettings& settings) : tally_(settings.options) {}

  void receive(const Bytes& message) override { tally_.receive(message); }
  const Epoch& update(double time) override { return to_epoch(tally_.update(time), epoch_); }

 private:
  Tally<Dim> tally_;
  Epoch epoch_;
};

}  // namespace

int rounds_per_epoch(Method method) {
  return method == Method::paper ? Paper<>{}.rounds_per_epoch() : Robust<>{}.rounds_per_epoch();
}

std::unique_ptr<RobotAgent> make_agent(const MonitorSettings& settings, RobotId id) {
  return make_for<RobotAgent, OneAgent>(settings, id);
}

std::unique_ptr<AgentTally> make_tally(const MonitorSettings& settings) {
  return make_for<AgentTally, OneTally>(settings);
}

}  // namespace rangeguard::tools
