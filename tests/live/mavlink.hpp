// The formation as PX4 vehicles: robot a is system 1, b is 2, and so on. Written from MAVLink's
// specification.
#pragma once

#include <cstdint>
#include <set>
#include <string>

#include "live/drivers.hpp"
#include "live/testbed.hpp"

namespace rangeguard::testing {

inline std::string system_of(const std::string& robot) {
  return std::to_string(robot[0] - 'a' + 1);
}

/// GLOBAL_POSITION_INT, in version 1 for robot a and in version 2 for the rest.
inline std::string position_frame(const std::string& robot, double since_boot = 0) {
  const auto [latitude, longitude, altitude] = on_earth(reported_position(robot));
  std::string payload(28, '\1');
  std::size_t place = 0;
  for (const double field : {since_boot * 1e3, latitude * 1e7, longitude * 1e7, altitude * 1e3}) {
    for (int byte = 0; byte < 4; ++byte) payload[place++] = static_cast<char>(std::lround(field) >> 8 * byte);
  }
  const auto system = static_cast<char>(std::stoi(system_of(robot)));
  const std::string frame = (robot == "a" ? std::string{'\xFE', 28, 0, system, 1, 33}
                                          : std::string{'\xFD', 28, 0, 0, 0, system, 1, 33, 0, 0}) +
                            payload;
  constexpr char crc_extra = 104;
  unsigned crc = 0xFFFF;
  for (const char byte : frame.substr(1) + crc_extra) {
    crc ^= static_cast<unsigned char>(byte);
    for (int bit = 0; bit < 8; ++bit) crc = crc >> 1U ^ ((crc & 1U) != 0 ? 0x8408U : 0);
  }
  return frame + static_cast<char>(crc) + static_cast<char>(crc >> 8U);
}

/// A row for each pair, each after `lead`. `step` varies the noise.
inline std::string range_rows(int step, const std::string& lead = "", const std::string& end = "\n") {
  std::string rows;
  for (const auto& [robot, here] : formation) {
    for (const auto& [other, there] : formation) {
      const double metres =
          distance_between(here, there) + 0.05 * std::sin(2.4 * (step + 7 * robot[0] + 3 * other[0]));
      if (robot < other)
        rows.append(lead + system_of(robot))
            .append("," + system_of(other))
            .append("," + std::to_string(metres) + end);
    }
  }
  return rows;
}

/// Returns the flags that name the log.
inline Words write_formation_tlog(const Testbed& bed, int seconds) {
  std::string tlog;
  std::string ranges = "time,from,to,range\n";
  for (int step = 0; step <= 10 * seconds; ++step) {
    const std::int64_t microseconds = 1'700'000'000'000'000 + step * 100'000;
    for (const auto& [robot, position] : formation) {
      for (int byte = 7; byte >= 0; --byte) tlog += static_cast<char>(microseconds >> 8 * byte);
      tlog += position_frame(robot);
    }
    ranges += range_rows(step, std::to_string(static_cast<double>(microseconds) / 1e6) + ",");
  }
  return {"--positions", bed.write("swarm.tlog", tlog), "--ranges", bed.write("ranges.csv", ranges)};
}

inline std::set<std::string> named_faulty(const std::string& verdicts) {
  std::set<std::string> robots;
  for (const Words& row : csv_rows(verdicts)) {
    if (row.at(2) == "faulty") robots.insert(row[1]);
  }
  return robots;
}

}  // namespace rangeguard::testing
