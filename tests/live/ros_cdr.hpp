// ROS 2 messages to and from bytes through Fast CDR, the serializer of ROS 2's default middleware.
#pragma once

#include <fastcdr/Cdr.h>

#include <array>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include "live/fast_dds_peer.hpp"

namespace rangeguard::testing {

inline constexpr const char* pose_type = "geometry_msgs::msg::dds_::PoseStamped_";
inline constexpr const char* odometry_type = "nav_msgs::msg::dds_::Odometry_";
inline constexpr const char* covariance_pose_type = "geometry_msgs::msg::dds_::PoseWithCovarianceStamped_";
inline constexpr const char* range_type = "sensor_msgs::msg::dds_::Range_";
inline constexpr const char* fix_type = "sensor_msgs::msg::dds_::NavSatFix_";
inline constexpr const char* diagnostics_type = "diagnostic_msgs::msg::dds_::DiagnosticArray_";

using Cdr = eprosima::fastcdr::Cdr;
using Position = std::array<double, 3>;

#if FASTCDR_VERSION_MAJOR >= 2
inline constexpr auto plain_cdr = eprosima::fastcdr::XCDRv1;
#else
inline constexpr auto plain_cdr = Cdr::DDS_CDR;
#endif

/// A message of whatever `write` puts into the stream.
template <class Write>
Payload serialized(Cdr::Endianness order, const Write& write, std::size_t room = 1024) {
  Payload payload(room);
  char* const start = reinterpret_cast<char*>(payload.data());
  eprosima::fastcdr::FastBuffer buffer(start, payload.size());
  Cdr cdr(buffer, order, plain_cdr);
  cdr.serialize_encapsulation();
  write(cdr);
#if FASTCDR_VERSION_MAJOR >= 2
  payload.resize(cdr.get_serialized_data_length());
#else
  payload.resize(cdr.getSerializedDataLength());
#endif
  return payload;
}

/// A header, then `fields`.
template <class... Fields>
Payload encode(Cdr::Endianness order, double stamp, const Fields&... fields) {
  return serialized(order, [&](Cdr& cdr) {
    cdr << static_cast<std::int32_t>(stamp) << static_cast<std::uint32_t>(std::fmod(stamp, 1) * 1e9)
        << std::string("world");
    ((cdr << fields), ...);
  });
}

inline Payload encode_pose(double stamp, const Position& position,
                           Cdr::Endianness order = Cdr::LITTLE_ENDIANNESS) {
  return encode(order, stamp, position, std::array<double, 4>{0, 0, 0, 1});
}

/// The form of Humble and before, which has no variance.
inline Payload encode_range(double stamp, double metres) {
  return encode(Cdr::LITTLE_ENDIANNESS, stamp, std::uint8_t{0}, 0.F, 0.F, 0.F, static_cast<float>(metres));
}

/// Reads a message's header at once, and its other fields on demand. Throws if the bytes run out.
class Decoder {
 public:
  explicit Decoder(Payload& payload)
      : buffer_(reinterpret_cast<char*>(payload.data()), payload.size()),
        cdr_(buffer_, Cdr::DEFAULT_ENDIAN, plain_cdr) {
    cdr_.read_encapsulation();
    stamp_ = next<std::int32_t>();
    stamp_ += next<std::uint32_t>() / 1e9;
    frame_ = next<std::string>();
  }

  double stamp() const { return stamp_; }
  const std::string& frame() const { return frame_; }

  template <class Field>
  Field next() {
    Field field{};
    cdr_ >> field;
    return field;
  }

  /// The reading of a Range.
  float range() {
    next<std::uint8_t>();
    return next<std::array<float, 4>>().back();
  }

 private:
  eprosima::fastcdr::FastBuffer buffer_;
  Cdr cdr_;
  double stamp_ = 0;
  std::string frame_;
};

struct DiagnosticStatus {
  int level = 0;
  std::string message;
  std::string hardware_id;
  std::map<std::string, std::string> values;
};

/// By name.
using DiagnosticArray = std::map<std::string, DiagnosticStatus>;

inline DiagnosticArray decode_diagnostics(Payload payload) {
  Decoder decoder(payload);
  DiagnosticArray array;
  for (auto statuses = decoder.next<std::uint32_t>(); statuses > 0; --statuses) {
    const int level = decoder.next<std::uint8_t>();
    DiagnosticStatus& status = array[decoder.next<std::string>()];
    status.level = level;
    status.message = decoder.next<std::string>();
    status.hardware_id = decoder.next<std::string>();
    for (auto values = decoder.next<std::uint32_t>(); values > 0; --values) {
      std::string& value = status.values[decoder.next<std::string>()];
      value = decoder.next<std::string>();
    }
  }
  return array;
}

}  // namespace rangeguard::testing
