#include "live/sources/row_source.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include <cmath>
#include <map>
#include <stdexcept>

#include "common/text.hpp"

namespace rangeguard::tools {
namespace {

constexpr std::size_t longest_live_line = 4096;  // bytes

speed_t serial_speed(int baud) {
  const std::map<int, speed_t> speeds = {{9600, B9600},       {19200, B19200},    {38400, B38400},
                                         {57600, B57600},     {115200, B115200},  {230400, B230400},
                                         {460800, B460800},   {500000, B500000},  {921600, B921600},
                                         {1000000, B1000000}, {2000000, B2000000}};
  if (const auto known = speeds.find(baud); known != speeds.end()) return known->second;
  std::vector<std::string> choices;
  choices.reserve(speeds.size());
  for (const auto& [choice, speed] : speeds) choices.push_back(std::to_string(choice));
  throw std::invalid_argument("--baud takes one of " + listed(choices, choices.size()));
}

/// Left as it is, a terminal would echo each row back to the radio, as a command.
void make_raw(int device, int baud, const std::string& name) {
  termios settings{};
  tcgetattr(device, &settings);
  cfmakeraw(&settings);
  settings.c_cflag |= CLOCAL | CREAD;
  settings.c_iflag &= ~tcflag_t{IXOFF};
  if (baud != 0) cfsetspeed(&settings, serial_speed(baud));
  // What came before now is discarded: nobody knows when it was measured.
  if (tcsetattr(device, TCSAFLUSH, &settings) != 0) throw std::runtime_error("cannot set up " + name);
}

}  // namespace

struct RowSource::Input {
  Input(const std::string& path, int baud)
      : name(path == "-" ? "standard input" : printable(path)),
        file(path == "-" ? dup(STDIN_FILENO)
                         : open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC),
             "read " + name),
        serial(path != "-" && isatty(file.get()) != 0) {
    struct stat facts {};
    fstat(file.get(), &facts);
    if (S_ISREG(facts.st_mode) || S_ISDIR(facts.st_mode)) {
      throw std::invalid_argument(
          name +
          " is a file, whose rows would all arrive at once. --ranges takes a pipe, a FIFO or a "
          "serial device. To play a log, use examples/swarm or rangeguard-emulator");
    }
    if (serial) make_raw(file.get(), baud, name);
    // A shell's <(...) is a pipe with a name, which no second writer can open.
    if (S_ISFIFO(facts.st_mode) && path != "-" && path.rfind("/dev/", 0) != 0) kind = Listener::Kind::fifo;
  }

  std::string name;
  Descriptor file;
  bool serial;
  Listener::Kind kind = Listener::Kind::stream;
};

RowSource::RowSource(const std::string& path, int baud, const MatchOptions& options, Warnings& warnings)
    : RowSource(Input(path, baud), options, warnings) {}

RowSource::RowSource(Input input, const MatchOptions& options, Warnings& warnings)
    : name_(input.name),
      warnings_(warnings),
      lines_(options),
      may_start_within_a_line_(input.serial),
      listener_(std::move(input.file), input.kind) {}

void RowSource::take(std::vector<Message>& messages) {
  const bool ended = listener_.ended();
  for (const Parcel& parcel : listener_.take()) {
    if (parcel.data.empty()) drop_unfinished_line();
    for (const char byte : text_of(parcel)) {
      if (byte == '\n' || byte == '\r') {
        read_line(parcel, messages);
        line_.clear();
      } else if (line_.size() <= longest_live_line) {
        line_ += byte;
      }
    }
  }
  if (!ended) return;
  drop_unfinished_line();
  warnings_.add("the ranges on " + name_ + " have ended");
}

/// Its last number may have lost digits.
void RowSource::drop_unfinished_line() {
  if (!line_.empty()) ++malformed_;
  line_.clear();
}

void RowSource::read_line(const Parcel& parcel, std::vector<Message>& messages) {
  const bool fits = line_.size() <= longest_live_line;
  // The end of a row can pass for a row, and would settle the columns. A header cannot be mistaken so.
  if (std::exchange(may_start_within_a_line_, false)) {
    if (LineMatcher trial = lines_; !trial.match(line_, 0) || !trial.samples().empty()) return;
  }
  if (!fits || !lines_.match(line_, std::nan("")) || !append_messages(lines_.samples(), parcel, messages)) {
    ++malformed_;
    if (first_problem_.empty()) first_problem_ = fits ? lines_.problem() : "a line has no end";
    return;
  }
  for (const NamedSample& sample : lines_.samples()) untimed_ = untimed_ || std::isnan(sample.time);
  for (const std::string& warning : lines_.take_warnings()) warnings_.add(name_ + ": " + warning);
}

void RowSource::count(SetAsideCounts& counts) const {
  counts["malformed"] += malformed_;
  counts["queue full"] += listener_.overflow();
}

std::string RowSource::advice(MessageKind /*kind*/) const {
  const std::string text = "Still waiting for ranges on " + name_ + ". ";
  if (malformed_ == 0)
    return text + "No row has come. A program that prints into a pipe must flush each line.";
  return text + "No line could be read" + (first_problem_.empty() ? "" : ": " + first_problem_) +
         ". Rows are from,to,range or have a header; check also --baud and --range-fields.";
}

}  // namespace rangeguard::tools
