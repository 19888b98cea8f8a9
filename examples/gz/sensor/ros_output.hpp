// Ranges and positions on ROS 2's topics, as rangeguard-station reads them.
#pragma once

#include <cstdint>
#include <vector>

#include "live/dds/publisher.hpp"
#include "live/node/topics.hpp"
#include "sensor/fixes.hpp"
#include "sensor/radios.hpp"

namespace rangeguard::gazebo {

class RosOutput {
 public:
  /// Both must outlive it.
  RosOutput(const Settings& settings, const tools::Participant& participant)
      : settings_(settings), topics_(settings.ros_topics), publisher_(participant) {}

  void send_ranges(const std::vector<Reading>& readings, double stamp);
  void send_fix(const Fix& fix, double stamp);
  /// The true pose of a radio's model, with noise on the position.
  void send_pose(const Radio& radio, double stamp, std::int64_t cycle);

 private:
  const Settings& settings_;
  tools::Topics topics_;
  tools::Publisher publisher_;
};

}  // namespace rangeguard::gazebo
