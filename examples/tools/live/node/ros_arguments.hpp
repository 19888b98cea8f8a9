// The `--ros-args ... --` that `ros2 launch` appends to a command, and that ROS 2 users type.
#pragma once

#include <string>
#include <utility>
#include <vector>

namespace rangeguard::tools {

struct RosArguments {
  /// Parts a command line into the program's own arguments and ROS 2's.
  RosArguments(int argc, const char* const* argv);

  std::vector<const char*> own;                             ///< the program's name first
  std::vector<std::pair<std::string, std::string>> remaps;  ///< of topics, from and to
  std::vector<std::string> ignored;                         ///< what would have changed a ROS 2 node

 private:
  void take_remap(const std::string& rule);
};

}  // namespace rangeguard::tools
