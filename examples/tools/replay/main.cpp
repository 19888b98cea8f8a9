// rangeguard-replay: a log in; verdicts, a summary and a report out.
#include <unistd.h>

#include <iostream>

#include "common/flags.hpp"
#include "common/output_file.hpp"
#include "common/progress.hpp"
#include "common/text.hpp"
#include "common/verdict_writer.hpp"
#include "logs/export.hpp"
#include "replay/epochs.hpp"
#include "replay/formation_survey.hpp"
#include "replay/report_file.hpp"
#include "replay/summary.hpp"

namespace rangeguard::tools {
namespace {

struct ReplayFlags {
  LogFlags log;
  MonitorFlags monitor;
  bool distributed = false;
  double loss = 0;
  std::string output;
  std::string report;
  std::string export_folder;
  bool details = false;
  bool fail_on_alarm = false;
};

void add_replay_flags(CommandLine& line, ReplayFlags& flags) {
  line.section("Input");
  add_log_flags(line, flags.log);
  line.section("Monitor");
  add_monitor_flags(line, flags.monitor);
  add_other_sensor_flags(line, flags.monitor.options);
  const Flag distributed =
      line.flag("--distributed", flags.distributed, "Run one agent for each robot, in this process");
  line.option("--loss", flags.loss, "SHARE", "Share of the agents' messages that is lost")
      .within(0, 1)
      .needs(distributed);
  line.section("Output");
  const Flag output =
      line.option("--output", flags.output, "FILE", "Write the verdicts here, not to standard output");
  line.flag("--details", flags.details,
            "Add the alarm, the reason and the corrected position to each verdict");
  const Flag report = line.option("--report", flags.report, "FILE.html", "Write a page with plots and a map");
  const Flag fail =
      line.flag("--fail-on-alarm", flags.fail_on_alarm, "Exit with status 1 if there was an alarm");
  line.option("--export", flags.export_folder, "DIR",
              "Write what was read as CSV files here, and judge nothing")
      .excludes(output)
      .excludes(report)
      .excludes(fail);
  line.footer(
      "Example:\n"
      "  rangeguard-replay --positions positions.csv --ranges ranges.csv --output verdicts.csv --report "
      "flight.html\n"
      "  rangeguard-replay --bag flight --output verdicts.csv\n"
      "  rangeguard-replay --positions 'uav{robot}.ulg' --ranges ranges.csv --alert-limit 3\n"
      "Exit status: 0 done, 1 an alarm under --fail-on-alarm, 2 bad input or usage.");
}

/// Everything that a replay writes.
class Outputs : public ReplayListener {
 public:
  Outputs(const ReplayFlags& flags, const Log& log, const MonitorSettings& settings)
      : log_(log),
        report_(flags.report.empty() ? nullptr : open_report(flags.report, settings)),
        file_(flags.output),
        writer_(file_.stream(), log.facts().names, settings,
                {flags.details, log.facts().frame ? log.facts().frame->to_geodetic : nullptr}),
        summary_(log.facts(), settings),
        survey_(settings),
        rows_on_terminal_(flags.output.empty() && isatty(STDOUT_FILENO) != 0) {}

  void on_sample(const Sample& sample) override {
    if (sample.kind == SampleKind::attitude) return;
    summary_.add(sample);
    survey_.add(sample);
    if (report_) report_->add(sample);
  }

  void on_epoch(const Epoch& epoch, double done) override {
    writer_.write(epoch);
    file_.check();
    summary_.add(epoch);
    survey_.add(epoch, done);
    if (report_) report_->add(epoch);
    if (!rows_on_terminal_) progress_.show(done);
  }

  /// Returns whether there was an alarm.
  bool finish() {
    // Neither file is replaced until the verdicts are known to have been written.
    file_.stream().flush();
    file_.check();
    const std::string formation = log_.facts().mistaken ? "" : survey_.advice();
    if (report_) report_->commit(log_, summary_.warnings(log_.remarks()), formation);
    file_.commit();
    progress_.clear();
    summary_.write(std::cerr, log_.remarks(), formation);
    return summary_.alarm();
  }

 private:
  const Log& log_;
  std::unique_ptr<ReportFile> report_;
  OutputFile file_;
  VerdictWriter writer_;
  Summary summary_;
  FormationSurvey survey_;
  bool rows_on_terminal_;
  Progress progress_{"Replaying"};
};

int run_replay(const ReplayFlags& flags) {
  if (!flags.export_folder.empty()) {
    export_log(flags.log, flags.export_folder, std::cerr);
    return exit_done;
  }
  Log log(flags.log, flags.monitor.options);
  for (const std::string& choice : log.facts().choices) std::cerr << choice << '\n';
  const EpochClock clock(log.facts(), flags.monitor.rate);
  MonitorSettings settings = flags.monitor.settings(log.facts().dimension);
  settings.rig = log.facts().rig;
  constexpr std::uint64_t network_seed = 1;
  const auto monitor = flags.distributed ? make_distributed_monitor(settings, flags.loss, network_seed)
                                         : make_central_monitor(settings);
  refuse_to_overwrite(flags.output, log.facts().files);
  refuse_to_overwrite(flags.report, log.facts().files);
  refuse_to_overwrite(flags.report, {flags.output});

  Outputs outputs(flags, log, settings);
  replay(log, clock, *monitor, settings.options, outputs);
  const bool alarm = outputs.finish();
  if (!flags.report.empty()) std::cerr << "Report: " << printable(flags.report) << '\n';
  return alarm && flags.fail_on_alarm ? exit_alarm : exit_done;
}

}  // namespace
}  // namespace rangeguard::tools

int main(int argc, char** argv) {
  using namespace rangeguard::tools;
  CommandLine line(
      "rangeguard-replay",
      "Reads a log of positions and ranges, and says which robots were wrong about where they were.");
  ReplayFlags flags;
  add_replay_flags(line, flags);
  return line.run(argc, argv, [&] { return run_replay(flags); });
}
