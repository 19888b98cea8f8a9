#include "logs/mavlink/frames.hpp"

#include <optional>
#include <utility>

#include "logs/rows/binary.hpp"

namespace rangeguard::tools {
namespace {

/// CRC_EXTRA: a digest of the message's definition, which ends its checksum.
std::optional<std::uint8_t> definition_digest(MavlinkId id) {
  // clang-format off
  switch (id) {
    case MavlinkId::heartbeat: return 50;
    case MavlinkId::system_time: return 137;
    case MavlinkId::gps_raw_int: return 24;
    case MavlinkId::attitude: return 39;
    case MavlinkId::attitude_quaternion: return 246;
    case MavlinkId::global_position_int: return 104;
    case MavlinkId::ekf_status_report: return 71;
    case MavlinkId::estimator_status: return 163;
  }
  // clang-format on
  return std::nullopt;
}

/// CRC-16/MCRF4XX.
unsigned mavlink_checksum(std::string_view bytes, std::uint8_t digest) {
  unsigned sum = 0xFFFF;
  const auto add = [&](unsigned byte) {
    sum ^= byte;
    for (int bit = 0; bit < 8; ++bit) sum = (sum >> 1) ^ ((sum & 1) != 0 ? 0x8408U : 0U);
  };
  for (const char byte : bytes) add(static_cast<unsigned char>(byte));
  add(digest);
  return sum;
}

}  // namespace

MavlinkFrame read_mavlink_frame(std::string_view bytes) {
  using State = MavlinkFrame::State;
  constexpr std::uint64_t is_signed = 1;  // the only incompatibility flag that is defined
  constexpr std::size_t signature_bytes = 13;
  MavlinkFrame frame;
  if (!bytes.empty() && !starts_mavlink_frame(bytes[0])) return frame;
  ByteCursor cursor(bytes);
  const bool second_version = cursor.take(1) == "\xFD";
  const std::uint64_t length = cursor.number(1);
  const std::uint64_t flags = second_version ? cursor.number(1) : 0;
  if (flags > is_signed) return frame;
  cursor.take(second_version ? 2 : 1);  // compatible flags, and the sequence number
  frame.system = static_cast<std::uint8_t>(cursor.number(1));
  frame.component = static_cast<std::uint8_t>(cursor.number(1));
  frame.id = static_cast<MavlinkId>(cursor.number(second_version ? 3 : 1));
  frame.payload = cursor.take(length);
  const std::size_t summed = bytes.size() - cursor.rest().size();
  const std::uint64_t checksum = cursor.number(2);
  cursor.take(flags == is_signed ? signature_bytes : 0);
  frame.size = bytes.size() - cursor.rest().size();
  const std::optional<std::uint8_t> digest = definition_digest(frame.id);
  if (!cursor.sound()) {
    frame.state = State::incomplete;
  } else if (!digest) {
    frame.state = State::unknown;
  } else if (mavlink_checksum(bytes.substr(1, summed - 1), *digest) == checksum) {
    frame.state = State::sound;
  }
  return frame;
}

void MavlinkStream::feed(std::string_view bytes) {
  bytes_.erase(0, std::exchange(at_, 0)).append(bytes);
}

bool MavlinkStream::next(MavlinkFrame& frame) {
  using State = MavlinkFrame::State;
  while (at_ < bytes_.size()) {
    frame = read_mavlink_frame(std::string_view(bytes_).substr(at_));
    if (frame.state == State::incomplete) return false;
    // Noise may look like a frame that cannot be checked. Passing over it whole would lose the frames within.
    const std::size_t end = at_ + frame.size;
    const bool is_frame =
        frame.state == State::sound || (frame.state == State::unknown && in_step_ &&
                                        (end == bytes_.size() || starts_mavlink_frame(bytes_[end])));
    if (!is_frame) {
      drop(1);
      continue;
    }
    at_ = end;
    in_step_ = true;
    if (frame.state == State::sound) return true;
  }
  return false;
}

void MavlinkStream::end_datagram() {
  if (at_ < bytes_.size()) drop(bytes_.size() - at_);
  in_step_ = true;
}

void MavlinkStream::drop(std::size_t bytes) {
  if (std::exchange(in_step_, false)) ++malformed_;
  at_ += bytes;
}

}  // namespace rangeguard::tools
