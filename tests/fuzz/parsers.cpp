// A libFuzzer target for every parser in the tools. The first byte of an input chooses one.
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <stdexcept>

#include "common/scratch.hpp"
#include "common/text.hpp"
#include "common/topic_pattern.hpp"
#include "logs/autopilot/sender_clock.hpp"
#include "logs/bags/bag_files.hpp"
#include "logs/csv/line_matcher.hpp"
#include "logs/log.hpp"
#include "logs/mavlink/vehicles.hpp"
#include "logs/ros/decoder.hpp"

namespace rangeguard::tools {
namespace {

void require(bool condition) {
  if (!condition) std::abort();
}

/// Takes the text up to a form feed.
std::string_view take_part(std::string_view& input) {
  const std::string_view part = input.substr(0, input.find('\f'));
  input.remove_prefix(std::min(part.size() + 1, input.size()));
  return part;
}

class MemoryFile {
 public:
  explicit MemoryFile(std::string_view content) : descriptor_(memfd_create("input", 0)) {
    require(write(descriptor_, content.data(), content.size()) == static_cast<ssize_t>(content.size()));
  }
  ~MemoryFile() { close(descriptor_); }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;

  std::string path() const { return "/proc/self/fd/" + std::to_string(descriptor_); }

 private:
  int descriptor_;
};

/// A log is either refused, or gives finite samples in order from robots with names.
void fuzz_log(std::string_view input, char kind) {
  const bool has_two_texts = kind != 'G' && kind != 'P';
  const MemoryFile first(has_two_texts ? take_part(input) : input);
  const MemoryFile second(input);
  static const MemoryFile positions("time,robot,x,y\n1,a,1,1\n2,a,0,0\n");
  static const MemoryFile ranges("time,from,to,range\n1,a,p,5\n2,b,t,5\n");
  LogFlags flags;
  flags.force = true;
  if (kind != 'G') flags.positions = {kind == 'K' ? positions.path() : first.path()};
  if (kind == 'R') flags.ranges = {second.path()};
  if (kind == 'B') flags.bearings = second.path();
  if (kind == 'D') flags.tdoa = second.path();
  if (kind == 'A') flags.angles = second.path();
  static const Scratch folder;  // SQLite needs a real path
  if (kind == 'G')
    flags.bag = input.substr(0, 6) == "SQLite" ? folder.write("f.db3", std::string(input)) : first.path();
  if (kind == 'K') flags.rig = {first.path(), second.path()};
  if (kind == 'K' || kind == 'P') flags.ranges = {ranges.path()};
  try {
    Log log(flags, Options{});
    double time = -std::numeric_limits<double>::infinity();
    for (Sample sample; log.next(sample); time = sample.time) {
      require(sample.time >= time && sample.time >= log.facts().start && sample.time <= log.facts().end);
      for (const RobotId robot : sample.robots) require(robot < log.facts().names.size());
      const bool no_fix = sample.kind == SampleKind::position && std::isnan(sample.value[0]);
      for (const double value : sample.value) require(no_fix || std::isfinite(value));
    }
  } catch (const std::runtime_error& refusal) {
    std::string text = refusal.what();
    std::replace(text.begin(), text.end(), '\n', ' ');
    require(printable(text) == text);
  }
}

/// A definition, and a message that may or may not fit it.
void fuzz_message(std::string_view input) {
  const Definitions definitions = Definitions().with_bundle("p/A", take_part(input));
  for (const Serialization serialization : {Serialization::cdr, Serialization::ros1}) {
    try {
      const MessageDecoder decoder("p/A", definitions, serialization);
      Row row;
      if (!decoder.decode(input, row)) continue;
      Matcher matcher(decoder.shape(), MatchOptions(Subject::range, {}));
      require(matcher.match(row, 1) || matcher.samples().empty());
    } catch (const std::runtime_error&) {
    }
  }
}

/// A map of fields, and a radio's lines.
void fuzz_lines(std::string_view input) {
  FieldFlags flags;
  flags.range_fields = take_part(input);
  try {
    LineMatcher lines(MatchOptions(Subject::range, flags));
    while (!input.empty()) require(lines.match(take_item(input, '\n'), 1) || lines.samples().empty());
  } catch (const std::invalid_argument&) {
  }
}

void fuzz_mavlink(std::string_view input) {
  MavlinkVehicles vehicles;
  SenderClock clock;
  constexpr std::size_t piece = 100;
  MavlinkStream stream;
  for (std::size_t at = 0; at < input.size(); at += piece) {
    stream.feed(input.substr(at, piece));
    for (MavlinkFrame frame; stream.next(frame);) {
      require(frame.size <= longest_mavlink_frame);
      const auto arrival = static_cast<double>(at) / piece;
      if (const auto sample = vehicles.read(frame, arrival))
        require(clock.delay_of_next(sample->time, arrival) >= 0);
    }
  }
}

/// Whatever a bag's metadata lists, its files are in its folder.
void fuzz_metadata(std::string_view input) {
  static const Scratch bag;
  bag.write("f_0.db3", "");
  bag.write("metadata.yaml", std::string(input));
  LogRemarks remarks;
  for (const std::string& file : find_bag_files(bag.path(), remarks))
    require(file.rfind('/') + 1 == bag.path().size());
}

void fuzz_topic(std::string_view input) {
  try {
    const TopicPattern pattern = TopicPattern::for_ranges(take_part(input));
    const auto names = pattern.match(input);
    if (names) require(pattern.topic(*names) == (input[0] == '/' ? "" : "/") + std::string(input));
  } catch (const std::invalid_argument&) {
  }
}

/// Any name makes one cell, which no spreadsheet would run.
void fuzz_cell(std::string_view input) {
  NumberReader().read(input);
  read_clock_time(input);
  const std::string written = csv_cell(input);
  Cells cells;
  require(cells.split(written, ',') && cells.all().size() == 1);
  const std::size_t first = written.find_first_not_of("\" \t\r\n");
  const bool escaped_quote = !input.empty() && input.find('"') < input.find_first_of("=+@");
  require(first == std::string::npos || escaped_quote ||
          std::string_view("=+@").find(written[first]) == std::string::npos);
}

}  // namespace
}  // namespace rangeguard::tools

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace rangeguard::tools;
  if (size == 0) return 0;
  const std::string_view input(reinterpret_cast<const char*>(data) + 1, size - 1);
  for (const char kind : {'R', 'B', 'D', 'A', 'G', 'K', 'P'}) {
    if (static_cast<char>(data[0]) == kind) fuzz_log(input, kind);
  }
  if (data[0] == 'M') fuzz_message(input);
  if (data[0] == 'L') fuzz_lines(input);
  if (data[0] == 'V') fuzz_mavlink(input);
  if (data[0] == 'Y') fuzz_metadata(input);
  if (data[0] == 'T') fuzz_topic(input);
  if (data[0] == 'C') fuzz_cell(input);
  return 0;
}
