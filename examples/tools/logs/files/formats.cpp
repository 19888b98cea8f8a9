#include "logs/files/formats.hpp"

#include <array>

#include "logs/mavlink/frames.hpp"

namespace rangeguard::tools {
namespace {

struct Signature {
  std::string_view start;
  Format format;
  const char* words;
  const char* advice;
};

constexpr const char* bag_advice = "a bag goes to --bag";
constexpr const char* unpack_advice = "unpack it, or save it as CSV";
constexpr const char* autopilot_advice = "it goes to --positions";
constexpr const char* dataflash_advice =
    "convert it with pymavlink, as in 'mavlogdump.py --format csv --types POS LOG.bin > NAME.csv', and pass "
    "--position-fields time=timestamp. Or give the ground station's .tlog";

constexpr std::array<Signature, 10> signatures = {{
    {"SQLite format 3", Format::sqlite, "an SQLite database", bag_advice},
    {"\x89MCAP", Format::mcap, "an MCAP bag", bag_advice},
    {"#ROSBAG V", Format::ros1_bag, "a ROS 1 bag", bag_advice},
    {"\x28\xB5\x2F\xFD", Format::zstd, "compressed with zstd", "unpack it; a bag goes to --bag as it is"},
    {"ULog\x01\x12\x35", Format::ulog, "a PX4 ULog file", autopilot_advice},
    {"ULogEnc", Format::other, "an encrypted ULog file", "decrypt it with PX4's tools"},
    {"\xA3\x95\x80", Format::other, "an ArduPilot DataFlash log", dataflash_advice},
    {"\x1F\x8B", Format::other, "compressed with gzip", unpack_advice},
    {"PK\x03\x04", Format::other, "a workbook or a zip archive", unpack_advice},
    {"\xD0\xCF\x11\xE0", Format::other, "an Excel workbook", unpack_advice},
}};

/// A tlog has no signature. Each record is eight bytes of time, of which the first is zero, and a frame.
bool starts_like_tlog(std::string_view start) {
  constexpr std::size_t stamp_bytes = 8;
  for (std::size_t at = 0; at + stamp_bytes < start.size(); ++at) {
    if (start[at] != 0 || !starts_mavlink_frame(start[at + stamp_bytes])) continue;
    if (at == 0 || read_mavlink_frame(start.substr(at + stamp_bytes)).state == MavlinkFrame::State::sound)
      return true;
  }
  return false;
}

}  // namespace

FileKind kind_of(const ByteSource& bytes) {
  ByteWindow window(bytes);
  const std::string_view start = window.at(0, 4096);
  for (const Signature& signature : signatures) {
    if (start.substr(0, signature.start.size()) == signature.start)
      return {signature.format, signature.words, signature.advice};
  }
  if (starts_like_tlog(start)) return {Format::tlog, "a MAVLink telemetry log", autopilot_advice};
  return {Format::text, "text", "CSV goes to --positions and --ranges"};
}

}  // namespace rangeguard::tools
