// A ground station's telemetry log: each frame follows its time of arrival, in microseconds and big-endian.
#include <algorithm>
#include <cmath>
#include <map>

#include "common/text.hpp"
#include "logs/autopilot/sender_clock.hpp"
#include "logs/files/damage.hpp"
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

/// Gives each sound frame with its arrival, and its number among the records.
template <class Take>
void read_tlog(const InputFile& file, LogRemarks& remarks, Take take) {
  using State = MavlinkFrame::State;
  ByteWindow window(file.bytes);
  Damage damage;
  std::uint64_t records = 0;
  for (std::uint64_t at = 0; at < window.size();) {
    const std::string_view bytes = window.at(at, 2 * stamp_bytes + longest_mavlink_frame + 1);
    const MavlinkFrame frame =
        starts_tlog_record(bytes) ? read_mavlink_frame(bytes.substr(stamp_bytes)) : MavlinkFrame();
    // A frame whose checksum cannot be checked must at least end where the next record starts.
    const std::size_t size = stamp_bytes + frame.size;
    if (frame.state != State::sound &&
        (frame.state != State::unknown ||
         (bytes.size() > size + stamp_bytes && !starts_tlog_record(bytes.substr(size))))) {
      damage.lose_byte();
      ++at;
      continue;
    }
    damage.regain_step();
    at += size;
    ++records;
    const double arrival = static_cast<double>(unsigned_in(bytes.substr(0, stamp_bytes), false)) / 1e6;
    if (frame.state == State::sound) take(frame, Spool::Origin{records, arrival, frame.system});
  }
  damage.report(file.name + " is cut short or fails a checksum", window.size(), remarks);
}

/// The last position of a vehicle.
struct LastFix {
  double since_boot;
  Spool::Origin origin;
  double boot_time;  ///< by the vehicle's own Unix time
};

using SenderClocks = std::map<std::size_t, SenderClock>;

/// Ranges that were logged on board are on the vehicles' clock, and would not fit.
void compare_clocks(const std::map<std::size_t, LastFix>& fixes, const SenderClocks& clocks,
                    const std::string& name, Inputs& inputs) {
  std::vector<double> leads;
  for (const auto& [system, fix] : fixes) {
    const double delay = clocks.at(system).delay(fix.since_boot, fix.origin.arrival, fix.origin.place);
    if (!std::isnan(fix.boot_time))
      leads.push_back(fix.origin.arrival - delay - fix.since_boot - fix.boot_time);
  }
  if (leads.empty()) return;
  std::sort(leads.begin(), leads.end());
  const double lead = leads[leads.size() / 2];
  constexpr double longest_link = 0.5;  // s
  if (std::abs(lead) <= longest_link) return;
  inputs.choices.push_back(name + " is timed by the ground station's clock, which is " +
                           brief(std::abs(lead)) + " s " + (lead > 0 ? "ahead of" : "behind") +
                           " the vehicles' Unix time.");
}

}  // namespace

void add_tlog(const InputFile& file, Inputs& inputs) {
  const std::string name = file.given_robot();
  MavlinkVehicles vehicles;
  SenderClocks clocks;
  std::map<std::size_t, LastFix> fixes;
  Spool spool(file.kind, file.name, inputs.remarks);
  read_tlog(file, inputs.remarks, [&](const MavlinkFrame& frame, const Spool::Origin& origin) {
    std::optional<NamedSample> sample = vehicles.read(frame, origin.arrival);
    if (!sample) return;
    if (!name.empty()) sample->robots[0] = name;
    clocks[frame.system].note(sample->time, origin.arrival, origin.place);
    if (sample->kind == SampleKind::position)
      fixes[frame.system] = {sample->time, origin, vehicles.boot_time(frame.system)};
    spool.add(*sample, origin);
  });
  if (fixes.empty())
    throw std::runtime_error(file.name + " holds no GLOBAL_POSITION_INT message with a sound checksum");
  if (!name.empty() && fixes.size() > 1) {
    throw std::runtime_error(file.name + " holds " + counted(fixes.size(), "vehicle") +
                             ", which cannot all be " + quote(name) +
                             "; give it without a name, and they go by their system ids");
  }
  compare_clocks(fixes, clocks, file.name, inputs);
  const auto settle = [kept = std::make_shared<const SenderClocks>(std::move(clocks))](
                          NamedSample& sample, const Spool::Origin& origin) -> const char* {
    sample.delay = kept->at(origin.topic).delay(sample.time, origin.arrival, origin.place);
    sample.time = origin.arrival - sample.delay;
    return nullptr;
  };
  inputs.tables.push_back(spool.table("message", settle));
}

}  // namespace rangeguard::tools
