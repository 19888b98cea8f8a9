#include "live/sources/source.hpp"

#include <cmath>
#include <optional>

#include "logs/limits.hpp"

namespace rangeguard::tools {

bool is_usable_name(std::string_view name) {
  return !name.empty() && name.size() <= limits::name_bytes;
}

Message empty_message(MessageKind kind, const Parcel& parcel) {
  Message message;
  message.kind = kind;
  message.sent = parcel.sent;
  message.arrival = parcel.arrival;
  return message;
}

bool append_messages(const std::vector<NamedSample>& samples, const Parcel& parcel,
                     std::vector<Message>& messages) {
  bool sound = true;
  std::optional<Rotation> attitude;
  for (const NamedSample& sample : samples) {
    if (sample.kind == SampleKind::attitude) {
      attitude = sample.attitude;
      continue;
    }
    const bool is_range = sample.kind == SampleKind::range;
    Message message = empty_message(is_range ? MessageKind::range : MessageKind::pose, parcel);
    message.attitude = std::exchange(attitude, std::nullopt);
    constexpr double latest_time = 1e11;  // s; microseconds still fit in 64 bits
    if (!is_usable_name(sample.robots[0]) || (is_range && !is_usable_name(sample.robots[1])) ||
        std::abs(sample.time) > latest_time) {
      sound = false;
      continue;
    }
    message.stamp = sample.time;
    message.robot = sample.robots[0];
    if (is_range) message.other = sample.robots[1];
    message.value = is_range ? Point{sample.value[0], 0, 0} : sample.value;
    message.geodetic = sample.geodetic;
    message.accuracy = sample.accuracy;
    message.delay = sample.delay;
    message.datum = sample.datum;
    message.geoid_height = sample.geoid_height;
    message.has_own_origin = sample.has_own_origin;
    message.origin = sample.origin;
    if (is_usable_name(sample.robots[2])) message.radio = sample.robots[2];
    messages.push_back(std::move(message));
  }
  return sound;
}

}  // namespace rangeguard::tools
