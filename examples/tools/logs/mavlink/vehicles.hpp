#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "logs/mavlink/frames.hpp"
#include "logs/rows/matcher.hpp"

namespace rangeguard::tools {

/// What vehicles say of themselves over MAVLink, as rows and then as samples. A robot's name is its system
/// id.
///
///     for (stream.feed(datagram); stream.next(frame);) {
///       if (Matcher* matcher = vehicles.match(frame, now)) use(matcher->samples());
///     }
///     stream.end_datagram();
class MavlinkVehicles {
 public:
  /// A `name` stands for every system id.
  explicit MavlinkVehicles(const std::string& name = "");

  /// Takes a sound frame. Gives the matcher that holds its samples, if it is a position (GLOBAL_POSITION_INT)
  /// or an attitude. A position has the accuracy that its vehicle last stated.
  Matcher* match(const MavlinkFrame& frame, double arrival);

 private:
  struct System {
    std::optional<std::uint8_t> autopilot;  ///< the component that is heard; a gimbal has an attitude too
    Accuracy accuracy;
    bool from_estimator = false;  ///< which is nearer to the position's own than the receiver's is
    bool sends_angles = false;
  };

  Matcher* match_attitude(const MavlinkFrame& frame, const Rotation& turn, double arrival);

  std::array<System, 256> systems_;
  Matcher positions_, attitudes_;
  Row row_;
};

}  // namespace rangeguard::tools
