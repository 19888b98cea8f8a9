// The two things that a report keeps over time: slices for its plots, and frames for its map.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "common/epoch.hpp"

namespace rangeguard::tools {

/// Statuses in the order in which they hide one another on a timeline.
enum class Severity : std::uint8_t { absent, healthy, unverified, faulty };

Severity severity(Status status);

/// The worst of a stretch of epochs, so that no alarm is too short to show.
struct Slice {
  struct Cell {
    RobotId id = 0;
    float integrity = 0;
    Severity severity = Severity::absent;
    Reason reason = Reason::none;  ///< of the first epoch that was this severe
  };

  explicit Slice(const Epoch& epoch);
  std::size_t weight() const { return cells.size(); }
  void absorb(Slice&& later);

  double time;  ///< of the first epoch
  double end;   ///< of the last
  double integrity;
  bool alarm;
  std::vector<Cell> cells;  ///< by id
};

/// One whole epoch, standing for a stretch of them: the first in which the most was wrong.
struct Frame {
  using Link = std::pair<RobotId, RobotId>;

  static std::size_t trouble(const Epoch& epoch);

  /// A link takes about a sixth of a robot's room in the page.
  std::size_t weight() const {
    return epoch.robots.size() + epoch.anchors.size() + (links.size() + epoch.suspect_links.size()) / 6;
  }
  void absorb(Frame&& later);

  double time = 0;
  Epoch epoch;
  std::vector<Link> links;
};

}  // namespace rangeguard::tools
