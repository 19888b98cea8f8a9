// MAVLink's framing, versions 1 and 2 (mavlink.io/en/guide/serialization.html).
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace rangeguard::tools {

/// The messages whose checksums can be checked, since their definitions are known here.
enum class MavlinkId : std::uint32_t {
  heartbeat = 0,
  system_time = 2,
  gps_raw_int = 24,
  attitude = 30,
  attitude_quaternion = 31,
  global_position_int = 33,
  ekf_status_report = 193,  ///< ArduPilot's own
  estimator_status = 230
};

struct MavlinkFrame {
  enum class State : std::uint8_t {
    sound,
    unknown,     ///< whole, but of another message
    incomplete,  ///< more bytes may complete it
    malformed
  };

  State state = State::malformed;
  std::size_t size = 0;  ///< bytes, with any signature; signatures are not verified
  std::uint8_t system = 0;
  std::uint8_t component = 0;
  MavlinkId id = MavlinkId::heartbeat;
  std::string_view payload;  ///< version 2 leaves out its trailing zeros
};

inline constexpr std::size_t longest_mavlink_frame = 280;

constexpr bool starts_mavlink_frame(char byte) {
  return byte == '\xFE' || byte == '\xFD';
}

/// The frame at the start of `bytes`.
MavlinkFrame read_mavlink_frame(std::string_view bytes);

/// Finds the sound frames in datagrams or a serial stream, however they are split, and among noise.
class MavlinkStream {
 public:
  /// Call `next` until it is false before feeding more; then less than one frame is kept.
  void feed(std::string_view bytes);
  /// The frame's payload stands until the next `feed`.
  bool next(MavlinkFrame& frame);
  /// Drops an unfinished frame, as at the end of a datagram, so that it cannot swallow the next sender's.
  void end_datagram();

  /// Runs of bytes that were dropped.
  std::uint64_t malformed() const { return malformed_; }

 private:
  void drop(std::size_t bytes);

  std::string bytes_;
  std::size_t at_ = 0;
  bool in_step_ = true;
  std::uint64_t malformed_ = 0;
};

}  // namespace rangeguard::tools
