// What stays fixed during a run: surveyed anchors, and where radios sit on their robots.
#pragma once

#include <algorithm>
#include <vector>

#include "common/samples.hpp"

namespace rangeguard::tools {

/// Robots, anchors and radios take their ids from one `RobotNames`.
struct Rig {
  struct Anchor {
    RobotId id = 0;
    Point position{};
  };

  struct Radio {
    RobotId id = 0;
    RobotId robot = 0;  ///< or anchor
    Point offset{};     ///< in the body frame
  };

  /// The robot or anchor behind a name in a range.
  RobotId carrier(RobotId name) const {
    const auto radio =
        std::find_if(radios.begin(), radios.end(), [&](const Radio& each) { return each.id == name; });
    return radio == radios.end() ? name : radio->robot;
  }

  bool is_anchor(RobotId id) const {
    return std::any_of(anchors.begin(), anchors.end(), [&](const Anchor& each) { return each.id == id; });
  }

  std::vector<Anchor> anchors;
  std::vector<Radio> radios;
};

}  // namespace rangeguard::tools
