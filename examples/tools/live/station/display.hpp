// What the station shows to people: the live page, the report, and each change of verdict in words.
#pragma once

#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "common/output_file.hpp"
#include "common/robot_names.hpp"
#include "live/node/feed.hpp"
#include "live/station/page_server.hpp"
#include "report/recorder.hpp"

namespace rangeguard::tools {

class Display {
 public:
  /// With an empty `report`, none is written.
  Display(const MonitorSettings& settings, const std::string& source, const std::string& page,
          const std::string& report);

  const std::string& url() const { return server_.url(); }

  /// Empties the plots, for a run whose time does not follow on from the last.
  void restart();
  void show(const std::vector<Sample>& samples, const Epoch& epoch, const RobotNames& names);
  /// For the live page alone: it is no epoch of the run.
  void show_withdrawn(const Epoch& epoch);
  void remark(const std::vector<std::string>& warnings, const SetAsideCounts& set_aside);
  void write_report();

 private:
  void tell_changes(const Epoch& epoch);
  void tell_change(const RobotRow& row, bool is_anchor, double time);

  MonitorSettings settings_;
  std::optional<OutputFile> report_;
  std::optional<Recorder> whole_run_;
  std::vector<Reason> told_;  ///< of each robot and anchor
  std::optional<double> unnamed_alarm_since_;
  bool alarm_told_ = false;

  std::mutex mutex_;  // for the next three, which the server's threads read
  std::vector<std::string> names_;
  ReportText text_;
  Recorder recent_;
  PageServer server_;
};

}  // namespace rangeguard::tools
