// A ledger in sentences, so that the summary, the report and the live page say the same.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "report/findings/ledger.hpp"
#include "report/findings/timebase.hpp"

namespace rangeguard::tools {

class Narrator {
 public:
  using Lines = std::vector<std::string>;

  /// `ledger` must outlive it.
  Narrator(const Ledger& ledger, std::function<std::string(RobotId)> name)
      : ledger_(ledger), time_(ledger.first_time), name_(std::move(name)) {}

  /// What a reader should know of the whole run besides who was faulty, the gravest first.
  Lines notes_on_run() const;
  /// The same for the last epoch.
  Lines notes_on_present() const;

  /// What to do about the commonest reason of the robots that were often unverified, or that are so now.
  /// Empty if there are none.
  std::string advice_on_run() const;
  std::string advice_on_present() const;

  /// When a robot or anchor was faulty, and by how much.
  std::string faults(const RobotTotals& totals) const;

  const Timebase& time() const { return time_; }
  std::string name(RobotId id) const;

 private:
  std::string spoken_name(RobotId id) const;
  bool is_often_unverified(const RobotTotals& totals) const;
  bool is_unverified_now(const RobotTotals& totals) const;
  std::string spells_text(const Spells& spells) const;
  std::string contradiction(bool present) const;
  std::string outage(RobotId id, const Outages& outages) const;
  std::string learned_scale() const;
  void add_calibration(Lines& lines, bool present) const;

  const Ledger& ledger_;
  Timebase time_;
  std::function<std::string(RobotId)> name_;
};

std::string percent_of(std::uint64_t part, std::uint64_t whole);

}  // namespace rangeguard::tools
