// A ground station's telemetry log: each frame follows its time of arrival, in microseconds and big-endian.
#include <set>

#include "common/text.hpp"
#include "logs/files/spool.hpp"
#include "logs/mavlink/vehicles.hpp"
#include "logs/readers.hpp"
#include "logs/rows/binary.hpp"

namespace rangeguard::tools {
namespace {

constexpr std::size_t stamp_bytes = 8;

bool starts_tlog_record(std::string_view bytes) {
  return bytes.size() > stamp_bytes && bytes[0] == 0 && starts_mavlink_frame(bytes[stamp_bytes]);
}

std::string name_for_vehicle(const MatchOptions& options) {
  for (const MatchOptions::Choice& choice : options.choices) {
    if (choice.role == "robot" && choice.field[0] == ':') return choice.field.substr(1);
  }
  return options.names.empty() ? "" : options.names[0];
}

}  // namespace

void add_tlog(const InputFile& file, Inputs& inputs) {
  using State = MavlinkFrame::State;
  if (file.kind != SampleKind::position)
    throw std::runtime_error(file.name + " is a MAVLink telemetry log, which gives positions and no " +
                             plural(file.kind));
  const std::string name = name_for_vehicle(file.options);
  MavlinkVehicles vehicles(name);
  Spool spool(file.kind, file.name, inputs.remarks);
  ByteWindow window(file.bytes);
  std::set<int> systems;
  std::uint64_t records = 0, lost_bytes = 0, breaks = 0;
  bool in_step = true;
  for (std::uint64_t at = 0; at < window.size();) {
    const std::string_view bytes = window.at(at, 2 * stamp_bytes + longest_mavlink_frame + 1);
    const MavlinkFrame frame =
        starts_tlog_record(bytes) ? read_mavlink_frame(bytes.substr(stamp_bytes)) : MavlinkFrame();
    // A frame whose checksum cannot be checked must at least end where the next record starts.
    const std::size_t size = stamp_bytes + frame.size;
    if (frame.state != State::sound &&
        (frame.state != State::unknown ||
         (bytes.size() > size + stamp_bytes && !starts_tlog_record(bytes.substr(size))))) {
      if (std::exchange(in_step, false)) ++breaks;
      ++lost_bytes;
      ++at;
      continue;
    }
    in_step = true;
    at += size;
    ++records;
    if (frame.state != State::sound) continue;
    const double arrival = static_cast<double>(unsigned_in(bytes.substr(0, stamp_bytes), false)) / 1e6;
    if (Matcher* matcher = vehicles.match(frame, arrival)) spool.add(*matcher, {records, arrival});
    if (frame.id == MavlinkId::global_position_int) systems.insert(frame.system);
  }
  if (systems.empty())
    throw std::runtime_error(file.name + " holds no GLOBAL_POSITION_INT message with a sound checksum");
  if (!name.empty() && systems.size() > 1) {
    throw std::runtime_error(file.name + " holds " + counted(systems.size(), "vehicle") +
                             ", which cannot all be " + quote(name) +
                             "; give it without a name, and they go by their system ids");
  }
  if (breaks > 0) {
    inputs.remarks.warn(file.name + " is cut short or fails a checksum in " + counted(breaks, "place") +
                        ": " + counted(lost_bytes, "byte") + " of " + counted(window.size(), "") +
                        " are passed over.");
  }
  inputs.tables.push_back(spool.table("message"));
}

}  // namespace rangeguard::tools
