// Small writers of each binary format, from its specification, for the tests and the fuzzer's seeds.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

#include "common/samples.hpp"

namespace rangeguard::tools {

template <class... T>
std::string packed(T... values) {
  std::string bytes;
  (bytes.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
  return bytes;
}

inline std::string with_length(const std::string& bytes) {
  return packed(static_cast<std::uint32_t>(bytes.size())) + bytes;
}

/// A serialized ROS message. `encapsulation` is 0 or 1 for CDR in big or little endian, and 6 or 7 for its
/// second version.
class Message {
 public:
  static constexpr char ros1 = 127;

  explicit Message(char encapsulation = 1)
      : encapsulation_(encapsulation),
        bytes_(encapsulation == ros1 ? "" : std::string{0, encapsulation, 0, 0}) {}

  explicit Message(std::string bytes) : encapsulation_(ros1), bytes_(std::move(bytes)) {}

  Message& header(double stamp, const std::string& frame = "map") {
    const auto seconds = static_cast<std::int32_t>(stamp);
    if (encapsulation_ == ros1) put(0U);
    return put(seconds).put(static_cast<std::uint32_t>(std::lround((stamp - seconds) * 1e9))).text(frame);
  }

  template <class T>
  Message& put(T value) {
    const std::size_t alignment = std::min<std::size_t>(sizeof value, encapsulation_ < 6 ? 8 : 4);
    while (encapsulation_ != ros1 && (bytes_.size() - 4) % alignment != 0) bytes_ += '\0';
    std::string raw = packed(value);
    if (encapsulation_ % 2 == 0) std::reverse(raw.begin(), raw.end());
    bytes_ += raw;
    return *this;
  }

  Message& text(std::string value) {
    if (encapsulation_ != ros1) value += '\0';
    put(static_cast<std::uint32_t>(value.size())).bytes_ += value;
    return *this;
  }

  /// A point, and then zeros for what follows it.
  Message& point(const Point& value, int more_doubles) {
    for (const double coordinate : value) put(coordinate);
    for (int i = 0; i < more_doubles; ++i) put(0.0);
    return *this;
  }

  Message& pose(const Point& value) { return point(value, 4); }
  Message& fix(std::int8_t status, const Point& value, double variance = 0) {
    put(status).put(std::uint16_t{1}).point(value, 0);
    for (int i = 0; i < 9; ++i) put(i == 8 ? 4 * variance : i % 4 == 0 ? variance : 0.0);
    return put('\2');
  }
  Message& range(float value, float longest = 0) {
    return put('\0').put(0.F).put(0.F).put(longest).put(value);
  }

  const std::string& bytes() const { return bytes_; }

 private:
  char encapsulation_;
  std::string bytes_;
};

inline Message stamped(double stamp, const std::string& frame = "map") {
  return Message().header(stamp, frame);
}

inline constexpr const char* pose_type = "geometry_msgs/msg/PoseStamped";
inline constexpr const char* range_type = "sensor_msgs/msg/Range";

struct Recorded {
  std::string topic, type;
  double received;
  Message message;
  std::string definition{};
};
using Recording = std::vector<Recorded>;

// Each bag has a chunk for every `per_chunk` messages. `codec` is empty for none.
std::string mcap_file(const Recording& messages, const std::string& codec, std::size_t per_chunk = 2);
std::string ros1_file(const Recording& messages, const std::string& codec, std::size_t per_chunk = 2);
/// The statements that make a bag in sqlite3 storage.
std::string sqlite_statements(const Recording& messages);

/// Those that this build has.
std::vector<std::string> codecs();
std::string compressed(const std::string& codec, const std::string& bytes);

/// `version` is 1, 2, or 3 for a signed frame of version 2.
std::string mavlink_frame(int version, std::uint8_t system, std::uint8_t id, std::string payload,
                          std::uint8_t component = 1);
std::string global_position(double latitude, double longitude, double altitude, double since_boot = 0);
std::string tlog_record(double time, const std::string& frame);

/// With its checksum and line end. `body` is what stands between the dollar and the star.
std::string nmea_sentence(const std::string& body);

/// The FMT messages of today's ArduPilot for the four below.
std::string dataflash_start();
std::string dataflash_position(double time, const Point& place);
/// `gps_seconds` count from the start of week 2300, which is Unix time 1707004782.
std::string dataflash_receiver(double time, double gps_seconds, std::uint8_t status,
                               std::uint8_t instance = 0);
std::string dataflash_attitude(double time, float yaw_degrees);
std::string dataflash_filter_status(double time, std::uint8_t core, std::uint32_t flags);

std::string ulog_message(char type, const std::string& body);
/// The header, and topics 0 to 2: vehicle_global_position, vehicle_gps_position and vehicle_attitude.
std::string ulog_start(std::uint64_t incompatible_flags = 0, std::uint64_t appended_at = 0);
std::string ulog_position(double time, const Point& place);
std::string ulog_receiver(double time, double unix_time, std::uint8_t fix_type);
std::string ulog_attitude(double time, float heading);

}  // namespace rangeguard::tools
