// A small team with known truth, whose pairs take turns on one channel. Its rig may have anchors and radios.
#pragma once

#include <Eigen/Geometry>
#include <optional>

#include "flight.hpp"

namespace rangeguard::test {

struct SmallTeam {
  using Point = Vector<3>;
  static constexpr RobotId first_anchor = 100;
  static constexpr RobotId first_radio = 200;

  /// On a ring of 6 m, at several heights unless it is `flat`.
  explicit SmallTeam(Index count, bool flat = false) : robots(count), depth(flat ? 0 : 3) {
    options.position_sigma = 0.05;
  }

  Point truth(RobotId id, double time) const {
    if (id >= first_anchor) return anchors[id - first_anchor];
    const double angle = 6.2832 * id / robots + 0.1 * std::sin(0.5 * time + id);
    return Point(6 * std::cos(angle), 6 * std::sin(angle), 5 + depth * std::sin(2.4 * id)) +
           speed * time * Point::UnitX() + strayed(id, time);
  }

  static Eigen::Quaterniond attitude(RobotId id, double time) {
    return Eigen::Quaterniond(Eigen::AngleAxisd(id + 0.4 * time, Point::UnitZ()));
  }

  void surround_with_anchors(int count) {
    for (int k = 0; k < count; ++k)
      anchors.emplace_back(12 * std::cos(6.2832 * k / count), 12 * std::sin(6.2832 * k / count), k % 2);
  }

  /// Calls each(report) after every epoch, at 10 Hz, from the last call's end up to `end`.
  template <class Sink, class Each>
  void fly(Sink& sink, double end, const Each& each) {
    for (; epoch_ < std::lround(10 * end); ++epoch_) {
      const double time = double(epoch_) / 10;
      for (RobotId id = 0; id < robots; ++id) {
        if (arm) sink.add_attitude(time, id, attitude(id, time));
        const Point claim = truth(id, time) + error(id, time) + noise.vector<3>(options.position_sigma / 2);
        if (has_fix(id, time)) sink.add_position(time, id, claim, accuracy(id));
      }
      send_ranges(sink, time);
      each(sink.update(time));
    }
  }

  template <class Sink>
  const Report<3>& fly(Sink& sink, double end) {
    const Report<3>* last = nullptr;
    fly(sink, end, [&](const Report<3>& report) { last = &report; });
    return *last;
  }

  bool is_within_bounds(const Verdict<3>& verdict, double time) const {
    const Point miss = verdict.reported + verdict.correction - truth(verdict.id, time);
    return miss.head<2>().norm() <= verdict.bound_horizontal && std::abs(miss.z()) <= verdict.bound_vertical;
  }

  Index robots;
  double depth;
  double speed = 0;
  int epochs_per_reading = 1;
  Options options;
  Noise noise{5};
  std::vector<Point> anchors;
  std::optional<Point> arm;  ///< of radio `first_radio + id`, which then makes all of that robot's ranges
  std::function<Point(RobotId, double)> error = [](RobotId, double) { return Point::Zero(); };
  std::function<Point(RobotId, double)> strayed = error;
  std::function<bool(RobotId, double)> has_fix = [](RobotId, double) { return true; };
  std::function<Accuracy(RobotId)> accuracy = [](RobotId) { return Accuracy{}; };
  std::function<double(RobotId, RobotId, double, double)> radio = [](RobotId, RobotId, double, double range) {
    return range;
  };

 private:
  template <class Sink>
  void send_ranges(Sink& sink, double time) {
    const auto name = [&](RobotId id) { return arm && id < first_anchor ? first_radio + id : id; };
    const auto at = [&](RobotId id) -> Point {
      return truth(id, time) + (name(id) == id ? Point::Zero() : Point(attitude(id, time) * *arm));
    };
    int turn = 0;
    for (RobotId from = 0; from < robots; ++from) {
      for (RobotId k = 0; k < from + anchors.size(); ++k) {
        const RobotId to = k < from ? k : first_anchor + k - from;
        if ((epoch_ + 7 * ++turn) % epochs_per_reading != 0) continue;
        const double range = (at(from) - at(to)).norm() + noise.normal(options.range_sigma);
        sink.add_range(time, name(from), name(to), radio(from, to, time, range));
      }
    }
  }

  long epoch_ = 0;
};

/// An error that sets in at `onset` and grows at `pace`, in m/s, for the robots below `victims`.
inline auto drag(RobotId victims, const Vector<3>& to, double onset, double pace = 1e9) {
  return [=](RobotId id, double time) -> Vector<3> {
    return (id < victims ? std::clamp(pace * (time - onset) / to.norm(), 0.0, 1.0) : 0) * to;
  };
}

inline int count_of(const Report<3>& report, Status status) {
  return int(std::count_if(report.robots.begin(), report.robots.end(),
                           [&](const auto& robot) { return robot.status == status; }));
}

}  // namespace rangeguard::test
