#pragma once

#include <cstdint>
#include <iosfwd>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/epoch.hpp"
#include "common/monitors.hpp"
#include "logs/log.hpp"
#include "report/findings/narrator.hpp"

namespace rangeguard::tools {

/// What a replay found, in words for a person. Its memory does not grow with the length of the log.
class Summary {
 public:
  /// `facts` must outlive it.
  Summary(const LogFacts& facts, const MonitorSettings& settings);

  void add(const Sample& sample) { ledger_.add(sample); }
  void add(const Epoch& epoch);

  bool alarm() const { return ledger_.alarm_epochs > 0; }
  /// The log's warnings, and those that the verdicts give cause for.
  std::vector<std::string> warnings(const LogRemarks& remarks) const;
  /// `formation` is the advice of a `FormationSurvey`.
  void write(std::ostream& out, const LogRemarks& remarks, const std::string& formation = "") const;

 private:
  void note_swaps(const Epoch& epoch);
  Narrator narrator() const;
  void write_verdict(std::ostream& out) const;
  void write_faults(std::ostream& out) const;
  void write_links(std::ostream& out) const;
  void write_set_aside(std::ostream& out, const LogRemarks& remarks) const;

  const LogFacts& facts_;
  Ledger ledger_;
  std::map<std::pair<RobotId, RobotId>, std::uint64_t> swapped_epochs_;
  std::optional<std::pair<double, double>> first_silence_;
  bool was_empty_ = false;
};

}  // namespace rangeguard::tools
