#include <cmath>
#include <cstdlib>
#include <stdexcept>

#include "common/text.hpp"
#include "logs/log.hpp"

namespace rangeguard::tools {

bool LogFlags::has_measurement_files() const {
  return !ranges.empty() || !bearings.empty() || !tdoa.empty() || !angles.empty();
}

bool LogFlags::empty() const {
  return positions.empty() && !has_measurement_files() && bag.empty();
}

std::map<std::string, double> LogFlags::clock_offsets_by_robot() const {
  std::map<std::string, double> offsets;
  for (const std::string& entry : clock_offsets) {
    const std::size_t sign = entry.rfind('=');
    const char* number = entry.c_str() + (sign == std::string::npos ? entry.size() : sign + 1);
    char* end = nullptr;
    const double seconds = std::strtod(number, &end);
    if (sign == 0 || end == number || *end != '\0' || !(std::abs(seconds) <= 1e11))
      throw std::runtime_error("--clock-offset takes ROBOT=SECONDS, not " + quote(entry));
    offsets[entry.substr(0, sign)] += seconds;
  }
  return offsets;
}

void add_log_flags(CommandLine& line, LogFlags& flags) {
  line.option("--positions", flags.positions, "FILE",
              "CSV (time,robot,x,y[,z] or time,robot,lat,lon[,alt]), ULog, ArduPilot .bin, tlog, NMEA, "
              "RTKLIB .pos or TUM; a path may hold {robot}");
  line.option("--ranges", flags.ranges, "FILE", "CSV: time,from,to,range; a path may hold {from} and {to}");
  line.option("--bearings", flags.bearings, "FILE", "CSV: time,from,to,x,y[,z]");
  line.option("--tdoa", flags.tdoa, "FILE", "CSV: time,source,first,second,difference");
  line.option("--angles", flags.angles, "FILE", "CSV: time,at,first,second,angle");
  add_rig_flags(line, flags.rig);
  line.option("--bag", flags.bag, "PATH",
              "A ROS 2 bag (MCAP or sqlite3; its folder or a file), or a ROS 1 bag");
  add_topic_flags(line, flags.topics);
  add_field_flags(line, flags);
  line.option("--time-offset", flags.time_offset, "S", "Moves the measurements onto the positions' clock")
      .within(-1e11, 1e11);
  line.option("--clock-offset", flags.clock_offsets, "ROBOT=S",
              "That robot's positions are stamped so many seconds ahead; may be repeated");
  line.flag("--force", flags.force, "Warn of a likely mistake in the log instead of refusing it");
}

}  // namespace rangeguard::tools
