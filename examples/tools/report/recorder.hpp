// Turns a monitor's input and verdicts into a page: a file that opens offline, or a live view.
#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <memory>
#include <string>
#include <vector>

#include "common/epoch.hpp"
#include "common/monitors.hpp"
#include "common/samples.hpp"

namespace rangeguard::tools {

/// What the page says that the monitor does not know. Any bytes will do: they are shown as text.
struct ReportText {
  struct Count {
    std::string cause;
    std::uint64_t count = 0;
  };

  std::string source;                              ///< where the data came from, such as file names
  std::function<std::string(RobotId)> robot_name;  ///< if empty, robots go by their ids
  std::vector<std::string> warnings;               ///< shown under the verdict
  std::vector<Count> set_aside;                    ///< dropped before the monitor, which counts its own
  bool mistaken = false;    ///< a warning names what explains the misfits, so its cure is the advice
  std::string formation{};  ///< what alert limit the formation would support; it follows the advice
};

/// Remembers a run of any length in bounded memory. Not thread-safe.
class Recorder {
 public:
  enum class Span : std::uint8_t {
    whole_run,  ///< for a file: as the run grows, epochs merge, and each merge keeps the worst of them
    recent,     ///< for the live view: the plots hold the last minute or so, and the map the last epoch
  };

  explicit Recorder(const MonitorSettings& settings, Span span = Span::whole_run);
  ~Recorder();
  Recorder(Recorder&&) noexcept;
  Recorder& operator=(Recorder&&) noexcept;
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;

  /// Notes which robots measure each other, for the map, and when each last had a fix. Give it what the
  /// monitor gets.
  void add(const Sample& sample);
  void add(const Epoch& epoch);

  /// The whole report, as one HTML file.
  void write_page(std::ostream& out, const ReportText& text) const;

  /// What `live_page` polls for.
  std::string json(const ReportText& text) const;

 private:
  struct Record;
  std::unique_ptr<Record> record_;
};

/// The report's page without its data, which it fetches from "report.json" beside it twice a second.
/// It says so when the answers stop. Its scripts and styles are inline, under its own security policy.
std::string live_page();

}  // namespace rangeguard::tools
