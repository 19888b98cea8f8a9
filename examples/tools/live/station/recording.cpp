#include "live/station/recording.hpp"

#include <fmt/core.h>

#include <filesystem>

namespace rangeguard::tools {

InputRecording::Paths InputRecording::unused_paths(const std::string& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw std::runtime_error("cannot create " + printable(folder) + ": " + error.message());
  for (int number = 1;; ++number) {
    const std::string ending = number == 1 ? ".csv" : fmt::format("-{}.csv", number);
    Paths paths{fmt::format("{}/positions{}", folder, ending), fmt::format("{}/ranges{}", folder, ending)};
    if (!std::filesystem::exists(paths.positions) && !std::filesystem::exists(paths.ranges)) return paths;
  }
}

InputRecording::InputRecording(const std::string& folder, int dimension)
    : dimension_(dimension),
      paths_(unused_paths(folder)),
      positions_(paths_.positions),
      ranges_(paths_.ranges) {
  ranges_.stream() << "time,from,to,range\n";
}

InputRecording::~InputRecording() {
  start_positions(false);
}

void InputRecording::start_positions(bool geodetic) {
  if (std::exchange(has_header_, true)) return;
  const char* height = geodetic ? ",alt" : ",z";
  positions_.stream() << "time,robot," << (geodetic ? "lat,lon" : "x,y") << (dimension_ == 3 ? height : "")
                      << ",sigma,vertical_sigma,qx,qy,qz,qw\n";
}

void InputRecording::add(const Message& message) {
  const auto [x, y, z] = message.value;
  std::string row = time_text(message.stamp) + ',' + csv_cell(message.robot);
  if (message.kind == MessageKind::range) {
    ranges_.stream() << fmt::format("{},{},{}\n", row, csv_cell(message.other), x);
    return;
  }
  start_positions(message.geodetic);
  row += dimension_ == 3 ? fmt::format(",{},{},{}", x, y, z) : fmt::format(",{},{}", x, y);
  row += fmt::format(",{},{}", message.accuracy.horizontal, message.accuracy.vertical);
  const std::optional<Rotation>& turn = message.attitude;
  row += turn ? fmt::format(",{},{},{},{}", (*turn)[1], (*turn)[2], (*turn)[3], (*turn)[0]) : ",,,,";
  positions_.stream() << row << '\n';
}

void InputRecording::flush() {
  positions_.flush();
  ranges_.flush();
}

std::string InputRecording::replay_flags(const RigFlags& rig) const {
  return "--positions " + paths_.positions + " --ranges " + paths_.ranges +
         (rig.anchors.empty() ? "" : " --anchors " + rig.anchors) +
         (rig.radios.empty() ? "" : " --radios " + rig.radios);
}

}  // namespace rangeguard::tools
