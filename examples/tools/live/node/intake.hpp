// Turns poses and ranges into a monitor's samples, by replay's rules: names to ids, and all into one frame.
#pragma once

#include <cmath>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "live/node/flags.hpp"
#include "live/node/roster.hpp"
#include "live/sources/source.hpp"
#include "logs/frames/heights.hpp"
#include "logs/rig/radio_owners.hpp"
#include "logs/stream/fixes.hpp"

namespace rangeguard::tools {

/// Ids are places in the roster.
class Intake {
 public:
  /// Reads the anchors and radios, and enrols them.
  Intake(const NodeFlags& flags, Roster& roster, Warnings& warnings);

  /// With the rig.
  const MonitorSettings& settings() const { return settings_; }
  /// The robot or anchor that a name in a range stands for: itself, unless it is a radio's.
  const std::string& carrier(const std::string& name) const;
  bool is_anchor(const std::string& name) const;

  /// Brings a message, as it arrives, into the terms of the rest: their frame, their datum and their names.
  void reconcile(Message& message);
  /// Changes a height in those terms into one above the ellipsoid. Warns if it cannot.
  void raise_to_ellipsoid(double& height) const;

  /// Whether positions are in latitude and longitude, as the anchors or else the first of them tell.
  bool geodetic() const { return geodetic_.value_or(false); }
  /// Takes note of a pose. False, with a warning, if it is not in the same terms as the rest.
  bool accepts(const Message& pose);
  /// For such positions, which count as "no fix" until there is one. Anchors bring their own.
  const std::optional<LocalFrame>& frame() const { return frame_; }
  bool frame_is_surveyed() const { return !settings_.rig.anchors.empty(); }
  void set_frame(const Point& origin);

  /// Appends the message's samples, unless it sets it aside. A pose that says "no fix" comes out as NaN.
  void add(const Message& message, std::vector<Sample>& samples);
  static bool lacks_fix(const Sample& sample) {
    return sample.kind == SampleKind::position && std::isnan(sample.value[0]);
  }

  /// A few of the names that ranges have and the roster lacks.
  std::vector<std::string> strangers() const;
  SetAsideCounts with_counts(SetAsideCounts counts) const;

 private:
  void reconcile_origin(Message& pose);
  void reconcile_height(Message& pose);
  void add_pose(const Message& message, std::vector<Sample>& samples);
  void add_range(const Message& message, std::vector<Sample>& samples);

  const RobotNames& names_;
  Warnings& warnings_;
  MonitorSettings settings_;
  PlacedRig rig_;
  RadioOwners radio_owners_;
  Geoid geoid_;
  HeightDatum datum_ = HeightDatum::unknown;  ///< of all heights, once one has told
  std::optional<Point> first_origin_;         ///< of PX4's local positions
  std::optional<bool> geodetic_;
  std::optional<LocalFrame> frame_;
  std::optional<FixFilter> fixes_;
  std::string frame_name_;  ///< the first that a pose gave
  bool frame_names_differ_ = false;
  std::set<std::string> strangers_;
  SetAsideCounts set_aside_;
};

}  // namespace rangeguard::tools
