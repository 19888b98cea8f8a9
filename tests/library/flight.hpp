// A simulated swarm with known truth, and a score of a monitor's verdicts on it.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>
#include <random>
#include <vector>

#include "rangeguard/rangeguard.hpp"

namespace rangeguard::test {

class Noise {
 public:
  explicit Noise(unsigned seed) : engine_(seed) {}

  double uniform(double low, double high) { return std::uniform_real_distribution<>(low, high)(engine_); }
  double normal(double sigma) { return sigma * normal_(engine_); }
  bool chance(double share) { return uniform(0, 1) < share; }

  template <int Dim>
  Vector<Dim> vector(double sigma) {
    Vector<Dim> v;
    for (int axis = 0; axis < Dim; ++axis) v[axis] = normal(sigma);
    return v;
  }

 private:
  std::mt19937 engine_;
  std::normal_distribution<> normal_;
};

/// Robots wander around their homes, and each measures its nearest neighbours.
template <int Dim>
struct Flight {
  using Point = Vector<Dim>;

  explicit Flight(unsigned seed, Index robots = 24, const Vector<3>& box = {24, 24, 12}) : noise(seed) {
    for (Index robot = 0; robot < robots; ++robot) {
      Point& home = homes.emplace_back();
      for (int axis = 0; axis < Dim; ++axis) home[axis] = noise.uniform(0, box[axis]);
    }
    offsets.assign(robots, Point::Zero());
    wander = 0.05 * box.head<Dim>();
  }

  Index size() const { return static_cast<Index>(homes.size()); }

  Point truth(Index robot, double time) const {
    Point at = homes[robot] + path(time);
    for (int axis = 0; axis < Dim; ++axis)
      at[axis] += wander[axis] * std::sin(0.3 * time + 2.4 * robot + axis);
    return at;
  }

  /// Gives the first `count` robots offsets of lengths from `least` to `most`.
  void spoof(Index count, double least, double most, bool level = false) {
    for (Index robot = 0; robot < count; ++robot) {
      Point direction = noise.vector<Dim>(1);
      if (level) direction[Dim - 1] = 0;
      offsets[robot] = noise.uniform(least, most) * direction.normalized();
    }
  }

  /// Renumbers the robots by their distance from the first, so that low numbers are a cluster.
  void number_from_first() {
    const Point first = homes[0];
    std::sort(homes.begin(), homes.end(),
              [&](const Point& a, const Point& b) { return (a - first).norm() < (b - first).norm(); });
  }

  Point claim(Index robot, double time) const { return truth(robot, time) + offsets[robot]; }

  std::vector<Index> nearest(Index robot, double time) const {
    std::vector<std::pair<double, Index>> others;
    const Point at = truth(robot, time);
    for (Index other = 0; other < size(); ++other) {
      if (other != robot) others.emplace_back((truth(other, time) - at).norm(), other);
    }
    std::sort(others.begin(), others.end());
    std::vector<Index> found;
    for (std::size_t k = 0; k < neighbours && k < others.size(); ++k) found.push_back(others[k].second);
    return found;
  }

  template <class Sink>
  void send_positions(Sink& sink, double time) {
    for (Index robot = 0; robot < size(); ++robot) {
      sink.add_position(time, robot, Point(claim(robot, time) + noise.vector<Dim>(options.position_sigma)));
    }
  }

  /// What `from` measures: the true value plus noise.
  template <class Sink>
  void send_measurements(Sink& sink, double time) {
    using Direction = Vector<Dim, decltype(sink.update(0).integrity + 0)>;
    for (Index from = 0; from < size(); ++from) {
      const std::vector<Index> near = nearest(from, time);
      for (std::size_t k = 0; k < near.size(); ++k) {
        const Index to = near[k];
        const Index third = near[(k + 1) % near.size()];
        const Points<Dim, double, 3> at = {truth(from, time), truth(to, time), truth(third, time)};
        const double range =
            radio(from, to, time, (at[1] - at[0]).norm() + noise.normal(options.range_sigma));
        if (ranges && range != lost) sink.add_range(time, from, to, range);
        if (bearings) {
          const Point direction = (at[1] - at[0]).normalized() + noise.vector<Dim>(options.bearing_sigma);
          sink.add_bearing(time, from, to, direction.template cast<typename Direction::Scalar>());
        }
        if (tdoas)
          sink.add_tdoa(time, from, to, third, Tdoa<Dim>::measure(at) + noise.normal(options.tdoa_sigma));
        if (angles)
          sink.add_angle(time, from, to, third, Angle<Dim>::measure(at) + noise.normal(options.angle_sigma));
      }
    }
  }

  template <class Sink>
  const auto& step(Sink& sink, double time) {
    send_positions(sink, time);
    send_measurements(sink, time);
    return sink.update(time);
  }

  /// What `radio` returns for a range that never arrives.
  static constexpr double lost = -1234;

  Noise noise;
  Options options;
  std::vector<Point> homes;
  std::vector<Point> offsets;
  Point wander;
  std::size_t neighbours = 8;
  bool ranges = true;
  bool bearings = false;
  bool tdoas = false;
  bool angles = false;
  std::function<Point(double)> path = [](double) { return Point::Zero(); };
  std::function<double(Index, Index, double, double)> radio = [](Index, Index, double, double range) {
    return range;
  };
};

struct Score {
  int epochs = 0;
  int exact = 0;    ///< epochs with just the spoofed robots faulty
  int honest = 0;   ///< verdicts on honest robots
  int cleared = 0;  ///< of those, healthy
  int accused = 0;  ///< of those, faulty
  int missed = 0;   ///< spoofed robots called healthy
  int verdicts = 0;
  int outside = 0;  ///< truths beyond the bounds
  std::vector<double> errors;

  template <int Dim, class Scalar>
  void add(const Flight<Dim>& flight, const Report<Dim, Scalar>& report) {
    bool right = report.robots.size() == flight.size();
    for (const auto& robot : report.robots) {
      const bool spoofed = flight.offsets.at(robot.id).norm() > flight.options.alert_limit;
      const Vector<Dim> miss =
          robot.reported + robot.correction.template cast<double>() - flight.truth(robot.id, report.time);
      right = right && spoofed == (robot.status == Status::faulty);
      honest += !spoofed;
      cleared += !spoofed && robot.status == Status::healthy;
      accused += !spoofed && robot.status == Status::faulty;
      missed += spoofed && robot.status == Status::healthy;
      outside += !(std::hypot(miss.x(), miss.y()) <= robot.bound_horizontal &&
                   (Dim == 2 || std::abs(miss[Dim - 1]) <= robot.bound_vertical));
      ++verdicts;
      if (spoofed) errors.push_back(miss.norm());
    }
    exact += right;
    ++epochs;
  }

  double median_error() const {
    std::vector<double> sorted = errors;
    std::sort(sorted.begin(), sorted.end());
    return sorted.empty() ? 0 : sorted[sorted.size() / 2];
  }
};

/// Flies at 10 Hz from `start`, and scores the epochs after the first second.
template <int Dim, class Sink>
Score fly(Flight<Dim>& flight, Sink& sink, double start, double seconds) {
  Score score;
  for (int epoch = 0; epoch < std::lround(10 * seconds); ++epoch) {
    const auto& report = flight.step(sink, start + epoch / 10.0);
    if (epoch >= 10) score.add(flight, report);
  }
  return score;
}

template <int Dim, class Scalar>
bool has_no_nan(const Report<Dim, Scalar>& report) {
  return std::isfinite(report.integrity) && std::isfinite(report.range_bias) &&
         std::all_of(report.robots.begin(), report.robots.end(), [](const auto& robot) {
           return robot.correction.allFinite() && robot.reported.allFinite() &&
                  std::isfinite(robot.integrity) && std::isfinite(robot.range_bias) &&
                  robot.bound_horizontal >= 0 && robot.bound_vertical >= 0;
         });
}

}  // namespace rangeguard::test
