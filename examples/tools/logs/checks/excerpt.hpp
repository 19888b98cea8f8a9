#pragma once

#include <array>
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

/// A measurement, and where its robots claim to be at its time.
struct Probe {
  Sample sample;
  std::array<std::optional<Point>, 3> claims;
  double arms = 0;  ///< m by which its radios may lie from those claims

  bool names(RobotId robot) const;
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
  /// Makes room for the next few minutes.
  void clear();

  const Options& options() const { return options_; }
  double start() const { return start_; }
  double duration() const { return end_ - start_; }
  const std::vector<Track>& tracks() const { return tracks_; }

  /// Of those that have a fix.
  std::size_t robot_count() const;
  bool is_anchor(RobotId id) const { return anchors_.count(id) > 0; }

  /// Some measurements of one kind, spread over links and time. So are the first few of them.
  std::vector<Probe> probes(SampleKind kind, std::size_t most) const;
  /// Some ranges of the first excerpt that was cleared, which tell a mistake from an attack that began since.
  const std::vector<Probe>& earlier_probes() const { return earlier_probes_; }
  /// The first measurement on the same link, if there is one.
  const Sample* first_on_link(const Sample& measurement) const;
  std::optional<Point> position_at(RobotId robot, double time) const;

 private:
  Options options_;
  std::unordered_map<RobotId, Point> anchors_;
  std::unordered_map<RobotId, Rig::Radio> radios_;
  std::unordered_map<RobotId, double> arms_;  // m from each robot to its farthest radio
  std::vector<Track> tracks_;                 // by id
  std::vector<Sample> measurements_;          // once closed, by link and then by time
  std::vector<Probe> earlier_probes_;
  std::size_t size_ = 0;
  double start_ = 0;
  double end_ = 0;
};

}  // namespace rangeguard::tools
