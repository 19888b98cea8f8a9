#pragma once

#include <Eigen/Geometry>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "rangeguard/agent/exchange.hpp"
#include "rangeguard/agent/wire.hpp"
#include "rangeguard/methods/paper.hpp"
#include "rangeguard/methods/robust.hpp"

namespace rangeguard {

/// One robot's share of the monitor. Its own samples and its neighbours' messages go in; its verdict and its
/// message come out. It knows no transport, never waits, and keeps only the robots that it shares a link
/// with.
///
/// All agents of a swarm need the same clock, frame, options, method, models and anchors.
template <int Dim, class Scalar = double, class Method = Robust<>, class... ExtraModels>
class Agent {
  using Models = detail::Models<Dim, Scalar, ExtraModels...>;
  using Solver = typename Method::template Solver<Scalar, typename Models::Sensor>;

 public:
  /// Throws std::invalid_argument for a bad option.
  explicit Agent(RobotId id, const Options& options = {}, const Method& method = {})
      : solver_(options, method, Models::sensors(options, ExtraModels{}...)), exchange_(id) {
    report_.robots.emplace_back().id = id;
  }

  /// For models of your own that carry settings.
  template <std::size_t Count = sizeof...(ExtraModels), class = std::enable_if_t<Count != 0>>
  Agent(RobotId id, const Options& options, const Method& method, const ExtraModels&... models)
      : solver_(options, method, Models::sensors(options, models...)), exchange_(id) {
    report_.robots.emplace_back().id = id;
  }

  RobotId id() const { return report_.robots[0].id; }

  /// The rig and the samples are those of `Monitor`, with this robot as the one that measures. An agent tells
  /// its neighbours of its own radios, so it need not be told of theirs.
  void add_anchor(RobotId anchor, const Vector<Dim>& position) {
    solver_.swarm().add_anchor(anchor, position);
  }
  void add_radio(RobotId radio, const Vector<Dim>& offset) { add_radio(radio, id(), offset); }
  void add_radio(RobotId radio, RobotId robot, const Vector<Dim>& offset) {
    solver_.swarm().rig.add_radio(radio, robot, offset);
    if (robot == id()) exchange_.add_own_radio(radio, offset);
  }

  template <class Derived>
  void add_position(double time, const Eigen::MatrixBase<Derived>& position, const Accuracy& accuracy = {}) {
    solver_.swarm().add_position(time, id(), position.template cast<double>(), accuracy);
  }
  void add_position(double time, const Vector<Dim>& position, const Accuracy& accuracy = {}) {
    solver_.swarm().add_position(time, id(), position, accuracy);
  }
  template <class Derived>
  void add_attitude(double time, const Eigen::QuaternionBase<Derived>& q) {
    exchange_.add_own_attitude(solver_.swarm(), time,
                               {double(q.w()), double(q.x()), double(q.y()), double(q.z())});
  }
  void add_range(double time, RobotId to, double metres) { add_range(time, id(), to, metres); }
  /// Measured by one of this robot's radios, or by the robot under its own id.
  void add_range(double time, RobotId radio, RobotId to, double metres, double sigma = 0) {
    auto& swarm = solver_.swarm();
    if (swarm.rig.robot_of(radio) != id()) return swarm.set_aside.add(Cause::unknown_robot);
    if (const auto cause = detail::screen_range<Dim>(time, radio, to, metres, sigma))
      return swarm.set_aside.add(*cause);
    const auto values = static_cast<std::uint8_t>(sigma > swarm.options.range_sigma ? 2 : 1);
    exchange_.add_own_reading(swarm, {0, 2, values, time, {radio, to}, {metres, sigma}});
  }
  void add_bearing(double time, RobotId to, const Vector<Dim, Scalar>& direction) {
    add<Bearing<Dim, Scalar>>(time, {to}, direction);
  }
  void add_tdoa(double time, RobotId first, RobotId second, double metres) {
    add<Tdoa<Dim, Scalar>>(time, {first, second}, Scalar(metres));
  }
  void add_angle(double time, RobotId first, RobotId second, double radians) {
    add<Angle<Dim, Scalar>>(time, {first, second}, Scalar(radians));
  }
  template <class Model>
  void add(double time, const std::array<RobotId, Model::Linear::arity - 1>& others,
           const typename Model::Value& value) {
    std::array<RobotId, Model::Linear::arity> names{id()};
    std::copy(others.begin(), others.end(), names.begin() + 1);
    add_reading<Model>(Models::template number_of<Model>(), time, names, value);
  }

  /// Any agent's message, in any order. One that is repeated, overtaken or from a stranger is ignored; one
  /// that is malformed or absurd is counted.
  void receive(const std::uint8_t* message, std::size_t size) {
    auto& swarm = solver_.swarm();
    if (!detail::decode(message, size, swarm.clock.now(), heard_, swarm.set_aside) || heard_.sender == id())
      return;
    if (exchange_.hear(swarm, heard_) && swarm.find(heard_.sender) != detail::no_index) {
      solver_.hear(swarm.find(heard_.sender), heard_);
    }
  }
  void receive(const Message& message) { receive(message.data(), message.size()); }

  /// One round. Call it `Method::rounds_per_epoch()` times with each epoch's time, and broadcast `message()`
  /// after each.
  const Verdict<Dim, Scalar>& update(double time) {
    auto& swarm = solver_.swarm();
    if (swarm.tick(time)) {
      exchange_.feed(swarm);
      report_.time = time;
      if (solver_.round(id(), neighbourhood_)) take_own_part();
      compose();
    }
    report_.set_aside = swarm.set_aside;
    return report_.robots[0];
  }

  /// Empty before the first update.
  const Message& message() const { return message_; }

  /// The last verdict, with this robot's suspect links, the anchors, and the data that it set aside.
  const Report<Dim, Scalar>& report() const { return report_; }

  /// These are as `Monitor`'s. A neighbour that is removed comes back if it shares another measurement.
  std::optional<Fix<Dim>> fix() const { return solver_.fix(id()); }
  Calibration calibration() const { return solver_.calibration(); }
  void set_calibration(const Calibration& known) { solver_.set_calibration(known); }
  void remove(RobotId other) {
    exchange_.remove(solver_.swarm(), other);
    solver_.swarm().remove(other);
  }
  void reset() {
    exchange_.reset();
    solver_.reset();
    const RobotId own = id();
    report_ = neighbourhood_ = {};
    report_.robots.emplace_back().id = own;
    message_.clear();
  }

 private:
  template <class Model>
  void add_reading(std::uint8_t model, double time, const std::array<RobotId, Model::Linear::arity>& names,
                   const typename Model::Value& value) {
    constexpr std::size_t values = detail::number_count<typename Model::Value>();
    static_assert(Model::Linear::arity <= detail::Reading::max_names && values <= detail::Reading::max_values,
                  "a message carries measurements of up to four robots and three numbers");
    if (const auto cause = detail::screen_reading<Model>(time, names, value))
      return solver_.swarm().set_aside.add(*cause);
    detail::Reading reading{model, Model::Linear::arity, values, time};
    std::copy(names.begin(), names.end(), reading.names.begin());
    for (std::size_t k = 0; k < values; ++k) reading.values[k] = double(detail::number(value, k));
    exchange_.add_own_reading(solver_.swarm(), reading);
  }

  void take_own_part() {
    const Index own = solver_.swarm().find(id());
    Verdict<Dim, Scalar> unheard;
    unheard.id = id();
    unheard.reason = Reason::no_fix;
    const auto* verdict = neighbourhood_.find(id());
    report_.robots[0] = verdict == nullptr ? unheard : *verdict;
    report_.anchors = neighbourhood_.anchors;
    report_.alarm = own != detail::no_index && solver_.is_alarmed(own);
    for (const auto& anchor : report_.anchors)
      report_.alarm = report_.alarm || anchor.status == Status::faulty;
    report_.integrity = report_.robots[0].integrity;
    report_.range_bias = neighbourhood_.range_bias;
    report_.range_scale = neighbourhood_.range_scale;
    report_.range_sigma = neighbourhood_.range_sigma;
    report_.suspect_links.clear();
    for (const SuspectLink& link : neighbourhood_.suspect_links) {
      if (link.from == id()) report_.suspect_links.push_back(link);
    }
  }

  void compose() {
    auto& swarm = solver_.swarm();
    auto& packet = exchange_.compose(swarm);
    const Verdict<Dim, Scalar>& verdict = report_.robots[0];
    packet.verdict.status = verdict.status;
    packet.verdict.reason = verdict.reason;
    packet.verdict.correction = verdict.correction.template cast<double>();
    packet.verdict.bound_horizontal = double(verdict.bound_horizontal);
    packet.verdict.bound_vertical = double(verdict.bound_vertical);
    packet.verdict.range_bias = double(verdict.range_bias);
    packet.alarm = report_.alarm;
    packet.range_scale = double(report_.range_scale);
    packet.range_sigma = double(report_.range_sigma);
    if (const Index own = swarm.find(id()); own != detail::no_index) {
      solver_.tell(own, neighbourhood_, packet, [&](Index neighbour, bool fits) {
        const RobotId subject = swarm.nodes[neighbour].id;
        packet.testimonies.push_back({subject, fits, exchange_.has_measured(swarm, subject)});
      });
    }
    detail::encode(packet, Solver::shares_iterates ? 3 : 2, message_);
  }

  Solver solver_;
  detail::Exchange<typename Solver::Swarm, Solver::shares_iterates> exchange_;
  Report<Dim, Scalar> neighbourhood_;
  Report<Dim, Scalar> report_;
  detail::Packet<Dim> heard_;  ///< kept for its buffers
  Message message_;
};

}  // namespace rangeguard
