#pragma once

#include <cstddef>
#include <optional>
#include <unordered_map>
#include <vector>

#include "common/rig.hpp"
#include "rangeguard/core/options.hpp"

namespace rangeguard::tools {

double distance_between(const Point& a, const Point& b);

/// The value at a share of the way through the sorted values; NaN if there are none.
double quantile(std::vector<double> values, double share);

/// A measurement beside what the reported positions make of it.
struct Comparison {
  double measured = 0;
  double expected = 0;
  double tolerance = 0;  ///< a difference that noise explains, or that is too small for an alarm

  /// The difference, in tolerances.
  double misfit() const;
  bool agrees() const { return misfit() <= 1; }
};

/// A few minutes of a log, held in memory so that its measurements can be laid against its positions.
class Excerpt {
 public:
  struct Fix {
    double time;
    Point point;
  };
  using Track = std::vector<Fix>;

  explicit Excerpt(const Options& options, const Rig& rig = {});

  /// Takes samples in time order and in the local frame. A radio counts as its carrier, give or take its
  /// offset.
  void add(const Sample& sample);
  bool full() const;
  /// Call before any of the queries below.
  void close();
  void clear();

  const Options& options() const { return options_; }
  double start() const { return start_; }
  double duration() const { return end_ - start_; }
  const std::vector<Track>& tracks() const { return tracks_; }

  /// Ranges are compared after dividing them by this.
  void set_range_scale(double scale) { range_scale_ = scale; }

  /// Some measurements of one kind, spread over links and time.
  std::vector<Sample> probes(SampleKind kind, std::size_t most = 300) const;
  /// The first measurement on the same link at or after `time`.
  const Sample* on_same_link(const Sample& measurement, double time) const;

  /// Compares a measurement with the positions `lag` seconds after its time, if its robots have any then.
  /// With `lagging`, only that robot's position is taken late.
  std::optional<Comparison> compare(const Sample& measurement, double lag = 0,
                                    std::optional<RobotId> lagging = std::nullopt) const;

 private:
  std::optional<Point> position_at(RobotId robot, double time) const;

  Options options_;
  std::unordered_map<RobotId, Point> anchors_;
  std::unordered_map<RobotId, Rig::Radio> radios_;
  std::unordered_map<RobotId, double> arms_;  // m from each robot to its farthest radio
  double range_scale_ = 1;
  std::vector<Track> tracks_;         // by id
  std::vector<Sample> measurements_;  // once closed, by link and then by time
  std::size_t size_ = 0;
  double start_ = 0;
  double end_ = 0;
};

}  // namespace rangeguard::tools
