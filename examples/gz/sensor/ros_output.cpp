#include "sensor/ros_output.hpp"

namespace rangeguard::gazebo {

void RosOutput::send_ranges(const std::vector<Reading>& readings, double stamp) {
  for (const Reading& reading : readings) {
    publisher_.send(topics_.range(reading.from, reading.to),
                    tools::range_message(stamp, reading.range, settings_.sigma * settings_.sigma));
  }
}

void RosOutput::send_fix(const Fix& fix, double stamp) {
  constexpr tools::Point unknown_variances{};  // Gazebo's NavSat states none
  publisher_.send(topics_.pose(fix.robot),
                  tools::fix_message({stamp, fix.robot}, fix.place, unknown_variances));
}

void RosOutput::send_pose(const Radio& radio, double stamp, std::int64_t cycle) {
  std::mt19937_64 random = random_for(settings_.seed, "pose " + std::to_string(cycle) + " " + radio.name);
  std::normal_distribution<> normal;
  tools::Point position{radio.body.X(), radio.body.Y(), radio.body.Z()};
  for (double& coordinate : position) coordinate += settings_.position_sigma * normal(random);
  const gz::math::Quaterniond& turn = radio.body.Rot();
  publisher_.send(topics_.pose(radio.name),
                  tools::pose_message({stamp, "map"}, position, {turn.W(), turn.X(), turn.Y(), turn.Z()}));
}

}  // namespace rangeguard::gazebo
