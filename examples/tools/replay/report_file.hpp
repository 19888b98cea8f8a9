#pragma once

#include <memory>
#include <string>
#include <vector>

#include "common/monitors.hpp"
#include "logs/log.hpp"

namespace rangeguard::tools {

/// The page of --report, behind an interface because a build may lack the libraries that draw it.
class ReportFile {
 public:
  virtual ~ReportFile() = default;
  virtual void add(const Sample& sample) = 0;
  virtual void add(const Epoch& epoch) = 0;
  /// `formation` is the advice of a `FormationSurvey`.
  virtual void commit(const Log& log, const std::vector<std::string>& warnings,
                      const std::string& formation) = 0;
};

/// Throws std::runtime_error if the file cannot be written, or if this build has no reports.
std::unique_ptr<ReportFile> open_report(const std::string& path, const MonitorSettings& settings);

}  // namespace rangeguard::tools
