#include "live/station/display.hpp"

#include <algorithm>
#include <cmath>

#include "common/text.hpp"

namespace rangeguard::tools {

Display::Display(const MonitorSettings& settings, const std::string& source, const std::string& page,
                 const std::string& report)
    : settings_(settings),
      text_{source, [this](RobotId id) { return names_.at(id); }, {}, {}},
      recent_(settings, Recorder::Span::recent),
      server_(page, [this] {
        const std::lock_guard lock(mutex_);
        return recent_.json(text_);
      }) {
  if (report.empty()) return;
  report_.emplace(report);
  whole_run_.emplace(settings);
}

void Display::restart() {
  const std::lock_guard lock(mutex_);
  recent_ = Recorder(settings_, Recorder::Span::recent);
  if (whole_run_) whole_run_.emplace(settings_);
  told_.clear();
  unnamed_alarm_since_.reset();
  alarm_told_ = false;
}

void Display::show(const std::vector<Sample>& samples, const Epoch& epoch, const RobotNames& names) {
  const auto record = [&](Recorder& recorder) {
    for (const Sample& sample : samples) {
      if (sample.kind != SampleKind::attitude && !std::isnan(sample.value[0])) recorder.add(sample);
    }
    recorder.add(epoch);
  };
  {
    const std::lock_guard lock(mutex_);
    while (names_.size() < names.size()) names_.push_back(names[static_cast<RobotId>(names_.size())]);
    record(recent_);
  }
  if (whole_run_) record(*whole_run_);
  tell_changes(epoch);
}

void Display::show_withdrawn(const Epoch& epoch) {
  const std::lock_guard lock(mutex_);
  recent_.add(epoch);
}

void Display::tell_changes(const Epoch& epoch) {
  constexpr double time_to_name = 1;  // s that an alarm may go before someone is named
  told_.resize(names_.size(), Reason::none);
  for (const RobotRow& robot : epoch.robots) tell_change(robot, false, epoch.time);
  for (const RobotRow& anchor : epoch.anchors) tell_change(anchor, true, epoch.time);

  if (!epoch.alarm) {
    unnamed_alarm_since_.reset();
    alarm_told_ = false;
    return;
  }
  const auto is_faulty = [](const RobotRow& row) { return row.status == Status::faulty; };
  alarm_told_ = alarm_told_ || std::any_of(epoch.robots.begin(), epoch.robots.end(), is_faulty) ||
                std::any_of(epoch.anchors.begin(), epoch.anchors.end(), is_faulty);
  unnamed_alarm_since_ = unnamed_alarm_since_.value_or(epoch.time);
  if (epoch.time - *unnamed_alarm_since_ >= time_to_name && !std::exchange(alarm_told_, true)) {
    say(time_text(epoch.time) +
        " s: alarm. Positions and ranges contradict each other, and no robot can be named.");
  }
}

/// Of the reasons for `unverified`, it tells only those that someone can go and mend.
void Display::tell_change(const RobotRow& row, bool is_anchor, double time) {
  Reason reason = row.reason;
  std::string news;
  if (row.status == Status::faulty) {
    reason = Reason::position_error;
    const std::string claim = is_anchor ? "it was surveyed" : "it says it is";
    news = std::isfinite(row.bound_horizontal) || settings_.method == Method::paper
               ? " is faulty, " + brief(row.integrity) + " m from where " + claim + "."
               : " is faulty: it is not where " + claim + ", and cannot be placed.";
  } else if (row.status == Status::healthy) {
    reason = Reason::none;
    news = " is healthy again.";
  } else if (reason == Reason::no_fix || reason == Reason::stuck_radio) {
    news = reason == Reason::no_fix ? " has no fix." : " has a radio that repeats old readings.";
  }
  if (news.empty() || std::exchange(told_[row.id], reason) == reason) return;
  say(time_text(time) + (is_anchor ? " s: anchor " : " s: robot ") + names_[row.id] + news);
}

void Display::remark(const std::vector<std::string>& warnings, const SetAsideCounts& set_aside) {
  const std::lock_guard lock(mutex_);
  text_.warnings = warnings;
  text_.set_aside.clear();
  for (const auto& [cause, count] : set_aside) {
    if (count > 0) text_.set_aside.push_back({cause, count});
  }
}

void Display::write_report() {
  if (!report_ || !whole_run_) return;
  whole_run_->write_page(report_->stream(), text_);
  report_->commit();
}

}  // namespace rangeguard::tools
