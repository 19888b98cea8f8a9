#include "live/station/inspector.hpp"

#include <algorithm>
#include <array>

#include "common/text.hpp"
#include "logs/checks/trial.hpp"

namespace rangeguard::tools {
namespace {

/// Seconds of data at which the opening is checked. The first comes before any alarm can.
constexpr std::array<double, 5> opening_ages = {0.2, 0.4, 1, 3, 10};
constexpr double sure_of_units = 3;  // s of data before a mistake is worth naming
constexpr double sure_of_lags = 10;
constexpr double later_window = 60;

}  // namespace

Inspector::Inspector(const NodeFlags& flags, const RobotNames& names, const Intake& intake,
                     Warnings& warnings)
    : names_(names),
      intake_(intake),
      warnings_(warnings),
      time_offset_(flags.time_offset),
      forced_(flags.force),
      excerpt_(intake.settings().options, intake.settings().rig) {}

void Inspector::add(const std::vector<Sample>& samples, double time) {
  heed_later_check();
  first_time_ = first_time_.value_or(time);
  if (!named_strangers_ && time - *first_time_ >= sure_of_units) {
    const std::string unmatched = unmatched_names();
    named_strangers_ = !unmatched.empty();
    if (named_strangers_)
      warnings_.add(unmatched + ". If they are radios or anchors, pass --radios or --anchors.");
  }

  const auto is_range = [](const Sample& sample) { return sample.kind == SampleKind::range; };
  if (!start_ && std::any_of(samples.begin(), samples.end(), is_range)) start_ = time;
  if (!start_) excerpt_.clear();
  for (const Sample& sample : samples) {
    const bool on_the_clock = sample.time > last_time_ && sample.time <= time;
    if (on_the_clock && sample.kind != SampleKind::attitude && !excerpt_.full()) excerpt_.add(sample);
  }
  last_time_ = time;
  if (!start_) return;
  const double age = time - *start_;
  if (opening_checks_ < opening_ages.size()) {
    if (age < opening_ages[opening_checks_]) return;
    check_opening(age);
    if (++opening_checks_ < opening_ages.size()) return;
  } else if (age >= (mistaken_ ? sure_of_lags : later_window)) {
    start_later_check();
  } else {
    return;
  }
  excerpt_.clear();
  start_.reset();
}

void Inspector::check_opening(double age) {
  const Findings findings = check_excerpt(excerpt_, names_, context());
  const bool was_named = mistaken_ && warned_;
  mistaken_ = !has_fitted_ &&
              std::any_of(findings.begin(), findings.end(), [](const Finding& found) { return found.fatal; });
  // No mistake of units or frames lets most ranges fit.
  has_fitted_ = has_fitted_ || (findings.empty() && Trial(excerpt_, SampleKind::range).share_fitting() > 0.5);
  if (was_named && !mistaken_) say("The ranges now fit the positions.");
  for (const Finding& finding : findings) {
    if (age < (finding.fatal ? sure_of_units : sure_of_lags) || std::exchange(warned_, true)) continue;
    warnings_.add(finding.text +
                  (withholds() ? " Verdicts are withheld meanwhile (--force gives them regardless)." : ""));
  }
}

/// A minute of data takes long enough to hold up an epoch, so it gets a thread.
void Inspector::start_later_check() {
  later_check_ =
      std::async(std::launch::async, [excerpt = excerpt_, names = names_, known = context()]() mutable {
        Findings findings = check_excerpt(excerpt, names, known);
        for (Finding& finding : findings)
          finding.text.insert(0, "From " + time_text(excerpt.start()) + " s: ");
        return findings;
      });
}

void Inspector::heed_later_check() {
  if (!later_check_.valid() || later_check_.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
    return;
  const Findings findings = later_check_.get();
  if (findings.empty() && std::exchange(mistaken_, false)) say("The ranges now fit the positions.");
  if (!findings.empty() && !std::exchange(warned_, true)) warnings_.add(findings.front().text);
}

std::string Inspector::unmatched_names() const {
  const std::vector<std::string> strangers = intake_.strangers();
  if (strangers.empty()) return "";
  std::vector<std::string> known;
  for (RobotId id = 0; id < names_.size(); ++id) known.push_back(names_[id]);
  return "Ranges name " + listed(strangers) + ", for which no position has come; the known names are " +
         listed(known);
}

}  // namespace rangeguard::tools
