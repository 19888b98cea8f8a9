// A libFuzzer target for every parser in the tools. The first byte of an input chooses one.
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <stdexcept>

#include "common/text.hpp"
#include "common/topic_pattern.hpp"
#include "logs/csv/cells.hpp"
#include "logs/log.hpp"
#include "logs/ros/messages.hpp"
#include "logs/rows/values.hpp"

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

/// Two CSV files are either refused, or give finite samples in order from robots with names.
void fuzz_log(std::string_view input, char kind) {
  const MemoryFile positions(take_part(input));
  const MemoryFile others(input);
  LogFlags flags;
  flags.positions = {positions.path()};
  if (kind == 'R') flags.ranges = {others.path()};
  if (kind == 'B') flags.bearings = others.path();
  if (kind == 'D') flags.tdoa = others.path();
  if (kind == 'A') flags.angles = others.path();
  flags.force = true;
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
    require(printable(refusal.what()) == refusal.what());
  }
}

void fuzz_message(std::string_view input) {
  for (const RosType type : {RosType::pose, RosType::odometry, RosType::nav_sat_fix, RosType::range}) {
    const auto reading = decode(type, reinterpret_cast<const std::uint8_t*>(input.data()), input.size());
    if (reading) require(std::isfinite(reading->stamp) && std::string(reading->frame).size() < input.size());
  }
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
  for (const char kind : {'R', 'B', 'D', 'A'}) {
    if (data[0] == kind) fuzz_log(input, kind);
  }
  if (data[0] == 'M') fuzz_message(input);
  if (data[0] == 'T') fuzz_topic(input);
  if (data[0] == 'C') fuzz_cell(input);
  return 0;
}
