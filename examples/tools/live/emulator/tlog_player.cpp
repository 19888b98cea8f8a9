#include <sys/socket.h>

#include <fstream>
#include <optional>
#include <stdexcept>

#include "common/text.hpp"
#include "live/emulator/emulator.hpp"
#include "live/node/live_file.hpp"
#include "live/node/process.hpp"
#include "live/sources/listener.hpp"
#include "logs/mavlink/frames.hpp"
#include "logs/rows/binary.hpp"

namespace rangeguard::tools {
namespace {

struct TimedFrame {
  double time;
  std::string bytes;
};

/// The next frame of a tlog that the station would read. The rest include the flight's commands, which must
/// never be sent again.
std::optional<TimedFrame> next_telemetry(std::istream& tlog, std::string& ahead) {
  constexpr std::size_t stamp_size = 8;  // microseconds, big-endian
  for (;;) {
    const std::size_t held = ahead.size();
    ahead.resize(stamp_size + longest_mavlink_frame);
    tlog.read(&ahead[held], static_cast<std::streamsize>(ahead.size() - held));
    ahead.resize(held + static_cast<std::size_t>(tlog.gcount()));
    if (ahead.size() <= stamp_size) return std::nullopt;
    const MavlinkFrame frame =
        ahead[0] == 0 ? read_mavlink_frame(std::string_view(ahead).substr(stamp_size)) : MavlinkFrame();
    const bool sound = frame.state == MavlinkFrame::State::sound;
    const std::string record =
        ahead.substr(0, sound || frame.state == MavlinkFrame::State::unknown ? stamp_size + frame.size : 1);
    ahead.erase(0, record.size());
    if (sound && frame.id != MavlinkId::heartbeat) {
      return TimedFrame{static_cast<double>(unsigned_in(record.substr(0, stamp_size), false)) / 1e6,
                        record.substr(stamp_size)};
    }
  }
}

}  // namespace

void play_tlog(const EmulatorFlags& flags) {
  std::ifstream tlog(flags.log.positions.size() == 1 ? flags.log.positions[0] : "", std::ios::binary);
  std::string ahead;
  std::optional<TimedFrame> frame = next_telemetry(tlog, ahead);
  if (!frame || !flags.spoofs.empty()) {
    throw std::invalid_argument(
        "--mavlink sends a log as it is: it takes one tlog as --positions, and no --spoof");
  }
  Log log(flags.log, flags.options);
  const LogFacts& facts = log.facts();
  const Descriptor udp = connect_udp("--mavlink", flags.mavlink);
  LiveFile rows("-");

  stop_on_signals();
  say("Playing " + brief(facts.end - facts.start) + " s of " + counted(facts.robot_count(), "vehicle") + ".");
  const double start = steady_seconds() - facts.start;
  for (Sample sample; !stop_requested() && log.next(sample);) {
    // A frame that is stamped outside the log holds nothing up.
    for (; frame && (frame->time <= sample.time || frame->time > facts.end);
         frame = next_telemetry(tlog, ahead)) {
      if (frame->time <= sample.time) sleep_until_or_stop(start + frame->time);
      send(udp.get(), frame->bytes.data(), frame->bytes.size(), 0);  // it is lost if nobody listens yet
    }
    if (sample.kind != SampleKind::range) continue;
    sleep_until_or_stop(start + sample.time);
    rows.stream() << csv_cell(facts.names[sample.robots[0]]) << ',' << csv_cell(facts.names[sample.robots[1]])
                  << ',' << std::to_string(sample.value[0]) << '\n';
    rows.flush();
  }
}

}  // namespace rangeguard::tools
