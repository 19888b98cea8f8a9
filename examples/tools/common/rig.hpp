// What stays fixed during a run: surveyed anchors, and where radios sit on their robots.
#pragma once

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

  std::vector<Anchor> anchors;
  std::vector<Radio> radios;
};

}  // namespace rangeguard::tools
