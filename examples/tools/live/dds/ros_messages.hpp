// The ROS 2 messages that the live programs write, in the layouts of ros2/common_interfaces.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "live/dds/message.hpp"

namespace rangeguard::tools {

struct WireType {
  const char* name;
  bool reliable = true;
};

namespace wire_types {
inline constexpr WireType pose{"geometry_msgs/msg/PoseStamped"};
inline constexpr WireType covariance_pose{"geometry_msgs/msg/PoseWithCovarianceStamped"};
inline constexpr WireType fix{"sensor_msgs/msg/NavSatFix"};
inline constexpr WireType range{"sensor_msgs/msg/Range"};
inline constexpr WireType diagnostics{"diagnostic_msgs/msg/DiagnosticArray"};
/// The next round replaces a lost message sooner than a retransmission would.
inline constexpr WireType agent{"rangeguard_msgs/msg/AgentMessage", false};
}  // namespace wire_types

struct WireMessage {
  WireType type;
  Bytes cdr;
};

struct WireHeader {
  double stamp = 0;  ///< s
  std::string frame;
};

WireMessage pose_message(const WireHeader& header, const Point& position, const Rotation& attitude);
/// `variances` are along x, y and z, then about them.
WireMessage covariance_pose_message(const WireHeader& header, const Point& position, const Rotation& attitude,
                                    const std::array<double, 6>& variances);
/// `place` is latitude, longitude and altitude, and `variances` are east, north and up.
WireMessage fix_message(const WireHeader& header, const Point& place, const Point& variances);
WireMessage range_message(double stamp, double metres, double variance);
WireMessage diagnostics_message(double stamp, const std::vector<Diagnostic>& statuses);
WireMessage agent_message(const std::string& robot, double stamp, const Bytes& data);

/// Fills in the stamp, robot and data. False if the bytes are no AgentMessage.
bool read_agent_message(const Bytes& cdr, Message& message);

}  // namespace rangeguard::tools
