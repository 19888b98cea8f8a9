// What the live programs hear and say, free of DDS types.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/monitors.hpp"
#include "common/samples.hpp"
#include "logs/rows/named_sample.hpp"

namespace rangeguard::tools {

inline constexpr const char* agents_topic = "/rangeguard/agents";
inline constexpr const char* datums_topic = "/rangeguard/datums";
inline constexpr const char* diagnostics_topic = "/diagnostics";

/// s; a ROS 2 stamp counts them in 32 bits, with a sign.
inline constexpr double latest_stamp = INT32_MAX;

/// In the order that messages with equal stamps are used. A datum is the origin of an agent's frame.
enum class MessageKind : std::uint8_t { pose, range, agent, datum };

struct Message {
  MessageKind kind = MessageKind::pose;
  double stamp = 0;    ///< s, from its header; NaN if it has none
  double sent = 0;     ///< s of Unix time, by its sender's clock
  double arrival = 0;  ///< s, by `steady_seconds`
  std::string robot;   ///< whose pose it is, who measured the range, or whose agent speaks
  std::string other;   ///< the far end of a range
  Point value{};       ///< a position, or a range in the first place
  Bytes data;          ///< an agent's message

  bool geodetic = false;  ///< the position is latitude, longitude and altitude
  Accuracy accuracy;      ///< of the position
  std::optional<Rotation> attitude;
  std::string frame;  ///< what its sender calls the position's frame

  // As a `NamedSample` has them.
  double delay = 0;  ///< s by which a message without a stamp is older than its arrival
  HeightDatum datum = HeightDatum::unknown;
  double geoid_height = no_number;
  bool has_own_origin = false;
  Point origin = nowhere;
  std::string radio;  ///< that of `robot`, in a range
};

/// diagnostic_msgs/DiagnosticStatus.
struct Diagnostic {
  enum class Level : std::uint8_t { ok, warn, error, stale };

  Level level = Level::stale;
  std::string name;
  std::string message;
  std::string hardware_id;
  std::vector<std::pair<std::string, std::string>> values;
};

inline double steady_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

inline double unix_seconds() {
  return std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch()).count();
}

}  // namespace rangeguard::tools
