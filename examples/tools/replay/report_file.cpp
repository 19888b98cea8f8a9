#include "replay/report_file.hpp"

#include <stdexcept>

#include "common/output_file.hpp"
#include "common/text.hpp"
#include "report/recorder.hpp"

namespace rangeguard::tools {

#ifdef RANGEGUARD_HAS_REPORT

namespace {

class RecordedReport : public ReportFile {
 public:
  RecordedReport(const std::string& path, const MonitorSettings& settings)
      : file_(path), recorder_(settings) {}

  void add(const Sample& sample) override { recorder_.add(sample); }
  void add(const Epoch& epoch) override { recorder_.add(epoch); }

  void commit(const Log& log, const std::vector<std::string>& warnings,
              const std::string& formation) override {
    ReportText text;
    text.source = listed(log.facts().files);
    text.robot_name = [&](RobotId robot) { return log.facts().names[robot]; };
    text.warnings = warnings;
    text.formation = formation;
    text.mistaken = log.facts().mistaken;
    for (const auto& [cause, count] : log.remarks().set_aside) text.set_aside.push_back({cause, count});
    recorder_.write_page(file_.stream(), text);
    file_.commit();
  }

 private:
  OutputFile file_;
  Recorder recorder_;
};

}  // namespace

std::unique_ptr<ReportFile> open_report(const std::string& path, const MonitorSettings& settings) {
  return std::make_unique<RecordedReport>(path, settings);
}

#else

std::unique_ptr<ReportFile> open_report(const std::string& /*path*/, const MonitorSettings& /*settings*/) {
  throw std::runtime_error(
      "this build cannot write reports: install nlohmann-json3-dev, libfmt-dev and libjs-dygraphs, and build "
      "again");
}

#endif

}  // namespace rangeguard::tools
