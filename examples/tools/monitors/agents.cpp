#include "monitors/convert.hpp"
#include "rangeguard/agent.hpp"
#include "rangeguard/tally.hpp"

namespace rangeguard::tools {
namespace {

template <int Dim, class Policy>
class OneAgent final : public RobotAgent {
 public:
  OneAgent(const Options& options, RobotId id) : agent_(id, options) {}

  void add(const Sample& sample) override {
    const auto& [a, b, c] = sample.robots;
    if (a != agent_.id()) return;
    switch (sample.kind) {
      case SampleKind::position:
        return agent_.add_position(sample.time, to_vector<Dim>(sample.value));
      case SampleKind::range:
        return agent_.add_range(sample.time, b, sample.value[0]);
      case SampleKind::bearing:
        return agent_.add_bearing(sample.time, b, to_vector<Dim>(sample.value));
      case SampleKind::tdoa:
        return agent_.add_tdoa(sample.time, b, c, sample.value[0]);
      case SampleKind::angle:
        return agent_.add_angle(sample.time, b, c, sample.value[0]);
      case SampleKind::attitude:
        return;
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
  Epoch epoch_;
};

/// A tally is the same for every method.
template <int Dim, class /*Policy*/>
class OneTally final : public AgentTally {
 public:
  explicit OneTally(const Options& options) : tally_(options) {}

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
