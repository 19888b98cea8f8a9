#pragma once

#include <Eigen/Geometry>
#include <array>
#include <cstddef>
#include <optional>

#include "rangeguard/core/sequential.hpp"
#include "rangeguard/methods/paper.hpp"
#include "rangeguard/methods/robust.hpp"

namespace rangeguard {

/// The centralized monitor: measurements in, verdicts out.
///
/// Times are in seconds on one clock, lengths in metres in one frame, with z up. Samples may arrive at any
/// rate, late and in any order. Robots and links come and go by appearing in the data or growing stale. Bad
/// data never throws: it is set aside and counted in the report.
template <int Dim, class Scalar = double, class Method = Robust<>, class Execution = Sequential,
          class... ExtraModels>
class Monitor {
  using Models = detail::Models<Dim, Scalar, ExtraModels...>;
  using Sensor = typename Models::Sensor;

 public:
  /// Throws std::invalid_argument for a bad option.
  explicit Monitor(const Options& options = {}, const Method& method = {})
      : solver_(options, method, Models::sensors(options, ExtraModels{}...)) {}

  /// For models of your own that carry settings.
  template <std::size_t Count = sizeof...(ExtraModels), class = std::enable_if_t<Count != 0>>
  Monitor(const Options& options, const Method& method, const ExtraModels&... models)
      : solver_(options, method, Models::sensors(options, models...)) {}

  /// After this, no call allocates while the swarm stays within these sizes. Both directions of a range are
  /// one link, and a link that has gone quiet counts until it is stale. Call it once for each model in use,
  /// after adding anchors and radios.
  template <class Model = Range<Dim, Scalar>>
  void reserve(std::size_t robots, std::size_t links) {
    auto& swarm = solver_.swarm();
    swarm.reserve(robots, Models::template number_of<Model>(), links);
    solver_.reserve();
    report_.robots.reserve(robots);
    report_.anchors.reserve(swarm.anchor_count());
    report_.suspect_links.reserve(swarm.ranges.links.capacity() + swarm.others.links.capacity());
  }

  /// A surveyed point that carries a radio. Throws std::invalid_argument unless it is finite.
  void add_anchor(RobotId id, const Vector<Dim>& position) { solver_.swarm().add_anchor(id, position); }

  /// Ranges may then name `radio`. The offset is in the body frame. Throws std::invalid_argument unless it is
  /// finite.
  void add_radio(RobotId radio, RobotId robot, const Vector<Dim>& offset = Vector<Dim>::Zero()) {
    solver_.swarm().rig.add_radio(radio, robot, offset);
  }

  /// Where a robot says it is. Kept in double, whatever the scalar, so it may be far from the origin.
  template <class Derived>
  void add_position(double time, RobotId id, const Eigen::MatrixBase<Derived>& position,
                    const Accuracy& accuracy = {}) {
    solver_.swarm().add_position(time, id, position.template cast<double>(), accuracy);
  }
  void add_position(double time, RobotId id, const Vector<Dim>& position, const Accuracy& accuracy = {}) {
    solver_.swarm().add_position(time, id, position, accuracy);
  }

  /// Turns the robot's body frame into the shared one. It matters only to radios with an offset.
  template <class Derived>
  void add_attitude(double time, RobotId robot, const Eigen::QuaternionBase<Derived>& q) {
    solver_.swarm().add_attitude(time, robot, {double(q.w()), double(q.x()), double(q.y()), double(q.z())});
  }

  /// A distance measured by `from`. Each end is a robot, a radio or an anchor. `sigma` is this reading's own
  /// noise, if the radio states one; it counts where it is worse than `range_sigma`.
  void add_range(double time, RobotId from, RobotId to, double metres, double sigma = 0) {
    solver_.swarm().add_range(time, from, to, metres, sigma);
  }

  /// The direction from `from` toward `to`, in the shared frame.
  void add_bearing(double time, RobotId from, RobotId to, const Vector<Dim, Scalar>& direction) {
    add<Bearing<Dim, Scalar>>(time, {from, to}, direction);
  }

  /// The distance from `source` to `first` minus that from `source` to `second`.
  void add_tdoa(double time, RobotId source, RobotId first, RobotId second, double metres) {
    add<Tdoa<Dim, Scalar>>(time, {source, first, second}, Scalar(metres));
  }

  /// The unsigned angle between `first` and `second` as seen from `at`.
  void add_angle(double time, RobotId at, RobotId first, RobotId second, double radians) {
    add<Angle<Dim, Scalar>>(time, {at, first, second}, Scalar(radians));
  }

  /// A measurement of any model, made by the first of `robots`.
  template <class Model>
  void add(double time, const std::array<RobotId, Model::Linear::arity>& robots,
           const typename Model::Value& value) {
    if constexpr (detail::is_range<Model>) {
      add_range(time, robots[0], robots[1], double(value));
    } else {
      typename Sensor::Ids ids{};
      std::copy(robots.begin(), robots.end(), ids.begin());
      solver_.swarm().add_other(Models::template number_of<Model>(), time, ids, Sensor::numbers_of(value));
    }
  }

  /// Ends an epoch. The report stands until the next call. A time that runs backwards is counted and leaves
  /// the verdicts as they were; after three in a row the clock is taken to have been reset.
  const Report<Dim, Scalar>& update(double time) {
    if (solver_.swarm().tick(time)) {
      report_.time = time;
      solver_.template update<Execution>(report_);
    }
    report_.set_aside = solver_.swarm().set_aside;
    return report_;
  }

  /// Where a robot's links alone put it at the last update. None while its bounds are unknown.
  std::optional<Fix<Dim>> fix(RobotId id) const { return solver_.fix(id); }

  /// Forgets a robot or an anchor with its radios and links, or one radio. Its id is then free for any use.
  void remove(RobotId id) { solver_.swarm().remove(id); }

  /// Begins a new flight, at any time. It keeps the options, the anchors, the radios and the reserved memory.
  void reset() { solver_.reset(); }

  /// What has been learned of the radios, for `set_calibration` in their next flight.
  Calibration calibration() const { return solver_.calibration(); }
  /// Throws std::invalid_argument for an absurd value.
  void set_calibration(const Calibration& known) { solver_.set_calibration(known); }

 private:
  typename Method::template Solver<Scalar, Sensor> solver_;
  Report<Dim, Scalar> report_;
};

}  // namespace rangeguard
