#include "logs/files/formats.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "logs/csv/lines.hpp"
#include "logs/gnss/signs.hpp"
#include "logs/mavlink/frames.hpp"
#include "logs/rows/values.hpp"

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
constexpr const char* table_advice = "export its table as CSV, with the program that wrote it or with pandas";

constexpr std::array<Signature, 16> signatures = {{
    {"SQLite format 3", Format::sqlite, "an SQLite database", bag_advice},
    {"\x89MCAP", Format::mcap, "an MCAP bag", bag_advice},
    {"#ROSBAG V", Format::ros1_bag, "a ROS 1 bag", bag_advice},
    {"\x28\xB5\x2F\xFD", Format::zstd, "compressed with zstd", "unpack it; a bag goes to --bag as it is"},
    {"ULog\x01\x12\x35", Format::ulog, "a PX4 ULog file", autopilot_advice},
    {"ULogEnc", Format::other, "an encrypted ULog file", "decrypt it with PX4's tools"},
    {"\xA3\x95\x80", Format::dataflash, "an ArduPilot log", autopilot_advice},
    {"\x1F\x8B", Format::other, "compressed with gzip", unpack_advice},
    {"PK\x03\x04", Format::other, "a workbook or a zip archive", unpack_advice},
    {"\xD0\xCF\x11\xE0", Format::other, "an Excel workbook", unpack_advice},
    {"\xFD"
     "7zXZ",
     Format::other, "compressed with xz", unpack_advice},
    {"BZh91AY", Format::other, "compressed with bzip2", unpack_advice},
    {"7z\xBC\xAF", Format::other, "a 7-Zip archive", unpack_advice},
    {"\x89HDF", Format::other, "an HDF5 file", table_advice},
    {"PAR1\x15", Format::other, "a Parquet file", table_advice},
    {"MATLAB 5.0 MAT", Format::other, "a MATLAB file", "save its table with MATLAB's writetable"},
}};

constexpr const char* receiver_advice =
    "have the receiver log NMEA, or solve its raw measurements with RTKLIB's convbin and rnx2rtkp and give "
    "the .pos file";

/// These may stand anywhere in the first bytes.
constexpr std::array<Signature, 7> foreign_marks = {{
    {"<gpx", Format::other, "a GPX track",
     "convert it with GDAL, as in 'ogr2ogr -f CSV NAME.csv TRACK.gpx track_points -select time,ele -lco "
     "GEOMETRY=AS_XY', and pass --position-fields lat=Y,lon=X"},
    {"<kml", Format::other, "a KML file",
     "most have no times, so give the log that it was made from. If it has them, make it GPX first, as in "
     "'gpsbabel -i kml -f TRACK.kml -o gpx -F TRACK.gpx'"},
    {"RINEX VERSION", Format::other, "RINEX, which holds raw measurements",
     "solve it with RTKLIB, as in 'rnx2rtkp -o NAME.pos ROVER.obs ROVER.nav', and give the .pos file"},
    {"FMT, 128, 89", Format::other, "an ArduPilot log as text", "give the .bin file that it was made from"},
    {"\xB5\x62\x01", Format::other, "u-blox's binary UBX", receiver_advice},
    {"\xB5\x62\x02", Format::other, "u-blox's binary UBX", receiver_advice},
    {"\"FeatureCollection\"", Format::other, "GeoJSON",
     "convert it with GDAL, as in 'ogr2ogr -f CSV NAME.csv POINTS.geojson -lco GEOMETRY=AS_XYZ', and pass "
     "--position-fields robot=:NAME,lat=Y,lon=X,alt=Z"},
}};

/// Twelve numbers: the top three rows of a pose's matrix.
bool is_kitti_row(std::string_view line) {
  std::vector<double> numbers;
  for (line = trimmed(line); !line.empty();) numbers.push_back(plain_number(take_item(line, ' ')));
  return numbers.size() == 12 && std::abs(std::hypot(numbers[0], numbers[1], numbers[2]) - 1) < 0.01;
}

FileKind kind_of_text(const ByteSource& bytes) {
  constexpr std::uint64_t searched_bytes = 1
                                           << 15;  // a receiver may send much else before its first sentence
  Lines lines({std::min(bytes.size, searched_bytes),
               [&](std::uint64_t offset, char* buffer, std::size_t count) {
                 return offset >= searched_bytes
                            ? 0
                            : bytes.read(offset, buffer,
                                         std::min<std::uint64_t>(count, searched_bytes - offset));
               }},
              "");
  bool past_comments = false;
  for (std::string_view line; lines.next(line);) {
    line = trimmed(line);
    if (!past_comments && (is_rtklib_header(line) || is_rtklib_row(line)))
      return {Format::rtklib, "an RTKLIB solution", autopilot_advice};
    if (has_nmea_sentence(line)) return {Format::nmea, "NMEA", autopilot_advice};
    past_comments = past_comments || (!line.empty() && line[0] != '%');
  }
  return {Format::text, "text", "CSV goes to --positions and --ranges"};
}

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
  return kind_of_text(bytes);
}

FileKind guess_foreign_kind(const ByteSource& bytes) {
  ByteWindow window(bytes);
  std::string_view start = window.at(0, 4096);
  for (const Signature& mark : foreign_marks) {
    if (start.find(mark.start) != std::string_view::npos) return {mark.format, mark.words, mark.advice};
  }
  if (start.substr(0, 1) == "{" || start.substr(0, 2) == "[{") return {Format::other, "JSON", table_advice};
  if (!is_kitti_row(take_item(start, '\n'))) return {};
  return {Format::other, "a KITTI trajectory, which has no times",
          "join it with its times.txt into the TUM format, as evo's "
          "contrib/kitti_poses_and_timestamps_to_trajectory.py does"};
}

}  // namespace rangeguard::tools
