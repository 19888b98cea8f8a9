#include "live/dds/ros_messages.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <type_traits>

namespace rangeguard::tools {
namespace {

constexpr std::size_t encapsulation_size = 4;
constexpr std::uint32_t nanoseconds_per_second = 1'000'000'000;

/// Writes plain CDR in this machine's byte order. Every message here begins with a std_msgs/Header.
class StampedWriter {
 public:
  /// A time beyond a stamp's range, where only a sender's nonsense leads, is held at the limit.
  explicit StampedWriter(const WireHeader& header) {
    const double time = std::clamp(header.stamp, -latest_stamp, latest_stamp);
    const double whole = std::floor(time);
    const auto nanoseconds = static_cast<std::uint32_t>(std::lround((time - whole) * 1e9));
    put(static_cast<std::int32_t>(whole) + (nanoseconds == nanoseconds_per_second ? 1 : 0),
        nanoseconds % nanoseconds_per_second, header.frame);
  }

  template <class... Fields>
  StampedWriter& put(const Fields&... fields) {
    (put_field(fields), ...);
    return *this;
  }

  template <class Items>
  StampedWriter& put_length(const Items& items) {
    return put(static_cast<std::uint32_t>(items.size()));
  }

  StampedWriter& put_pose(const Point& at, const Rotation& turn) {
    return put(at[0], at[1], at[2], turn[1], turn[2], turn[3], turn[0]);
  }

  template <std::size_t Size>
  StampedWriter& put_covariance(const std::array<double, Size>& diagonal) {
    for (std::size_t cell = 0; cell < Size * Size; ++cell)
      put(cell % (Size + 1) == 0 ? diagonal[cell / Size] : 0.0);
    return *this;
  }

  WireMessage as(const WireType& type) { return {type, std::move(bytes_)}; }

 private:
  template <class Number, class = std::enable_if_t<std::is_arithmetic_v<Number>>>
  void put_field(Number number) {
    const std::size_t offset = bytes_.size() - encapsulation_size;
    const std::size_t place = bytes_.size() + (sizeof number - offset % sizeof number) % sizeof number;
    bytes_.resize(place + sizeof number);
    std::memcpy(&bytes_[place], &number, sizeof number);
  }

  void put_field(const std::string& text) {
    put_field(static_cast<std::uint32_t>(text.size() + 1));
    bytes_.insert(bytes_.end(), text.c_str(), text.c_str() + text.size() + 1);
  }

  Bytes bytes_{0, __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? 1 : 0, 0, 0};
};

/// Converting a double beyond float's range is undefined.
float narrowed(double value) {
  constexpr float infinity = std::numeric_limits<float>::infinity();
  if (std::abs(value) > std::numeric_limits<float>::max()) return value > 0 ? infinity : -infinity;
  return static_cast<float>(value);
}

}  // namespace

WireMessage pose_message(const WireHeader& header, const Point& position, const Rotation& attitude) {
  return StampedWriter(header).put_pose(position, attitude).as(wire_types::pose);
}

WireMessage covariance_pose_message(const WireHeader& header, const Point& position, const Rotation& attitude,
                                    const std::array<double, 6>& variances) {
  return StampedWriter(header)
      .put_pose(position, attitude)
      .put_covariance(variances)
      .as(wire_types::covariance_pose);
}

WireMessage fix_message(const WireHeader& header, const Point& place, const Point& variances) {
  const std::int8_t status = std::isnan(place[0]) ? -1 : 0;  // no fix, or one without augmentation
  constexpr std::uint16_t no_service = 0;
  const std::uint8_t covariance_type = variances[0] > 0 ? 1 : 0;  // approximated, or unknown
  return StampedWriter(header)
      .put(status, no_service, place[0], place[1], place[2])
      .put_covariance(variances)
      .put(covariance_type)
      .as(wire_types::fix);
}

/// Releases after Humble end the message with a variance. A reader skips bytes past its last field, so the
/// long form suits every release.
WireMessage range_message(double stamp, double metres, double variance) {
  constexpr std::uint8_t radiation_type = 0;
  constexpr float field_of_view = 0;
  constexpr float least = 0;
  constexpr float most = std::numeric_limits<float>::max();  // subscribers discard what lies beyond it
  return StampedWriter({stamp, ""})
      .put(radiation_type, field_of_view, least, most, narrowed(metres), narrowed(variance))
      .as(wire_types::range);
}

WireMessage diagnostics_message(double stamp, const std::vector<Diagnostic>& statuses) {
  StampedWriter writer({stamp, ""});
  writer.put_length(statuses);
  for (const Diagnostic& status : statuses) {
    writer.put(static_cast<std::uint8_t>(status.level), status.name, status.message, status.hardware_id);
    writer.put_length(status.values);
    for (const auto& [key, value] : status.values) writer.put(key, value);
  }
  return writer.as(wire_types::diagnostics);
}

WireMessage agent_message(const std::string& robot, double stamp, const Bytes& data) {
  WireMessage message = StampedWriter({stamp, robot}).put_length(data).as(wire_types::agent);
  message.cdr.insert(message.cdr.end(), data.begin(), data.end());
  return message;
}

bool read_agent_message(const Bytes& cdr, Message& message) {
  if (cdr.size() < encapsulation_size || cdr[0] != 0 || cdr[1] > 1) return false;
  std::size_t place = encapsulation_size;
  const auto read_word = [&](std::uint32_t& word) {
    place = (place + 3) / 4 * 4;
    if (place + 4 > cdr.size()) return false;
    for (std::size_t byte = 0; byte < 4; ++byte)
      word = word << 8U | cdr[place + (cdr[1] == 1 ? 3 - byte : byte)];
    place += 4;
    return true;
  };
  const auto read_sequence = [&](auto& items) {
    std::uint32_t size = 0;
    if (!read_word(size) || size > cdr.size() - place) return false;
    items.assign(cdr.data() + place, cdr.data() + place + size);
    place += size;
    return true;
  };
  std::uint32_t seconds = 0;
  std::uint32_t nanoseconds = 0;
  if (!read_word(seconds) || !read_word(nanoseconds) || nanoseconds >= nanoseconds_per_second) return false;
  if (!read_sequence(message.robot) || message.robot.empty() || message.robot.back() != '\0') return false;
  message.robot.pop_back();
  message.stamp = static_cast<std::int32_t>(seconds) + nanoseconds / 1e9;
  return read_sequence(message.data);
}

}  // namespace rangeguard::tools
