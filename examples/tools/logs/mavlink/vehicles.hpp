#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "logs/autopilot/fix_validity.hpp"
#include "logs/mavlink/frames.hpp"

namespace rangeguard::tools {

/// What vehicles say of themselves over MAVLink, as samples. A robot's name is its system id.
///
///     for (stream.feed(datagram); stream.next(frame);) {
///       if (const auto sample = vehicles.read(frame, now)) use(*sample);
///     }
///     stream.end_datagram();
class MavlinkVehicles {
 public:
  /// Takes a sound frame, and gives a position (GLOBAL_POSITION_INT) or an attitude if it is one. Its time
  /// counts from its vehicle's boot. A position has the accuracy and the validity that its vehicle last
  /// stated.
  std::optional<NamedSample> read(const MavlinkFrame& frame, double arrival);

  /// The Unix time at which a vehicle says that it booted, or NaN.
  double boot_time(std::uint8_t system) const;

 private:
  struct System {
    std::string name;
    std::optional<std::uint8_t> autopilot;  ///< the component that is heard; a gimbal has an attitude too
    FixValidity validity;
    Accuracy accuracy;
    bool from_estimator = false;  ///< which is nearer to the position's own than the receiver's is
    bool sends_angles = false;
    double geoid_height = no_number;
    double boot_time = no_number;

    void take_status(const MavlinkFrame& frame, double arrival);
  };

  std::map<std::uint8_t, System> systems_;
};

}  // namespace rangeguard::tools
