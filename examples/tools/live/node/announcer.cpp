#include "live/node/announcer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "live/node/diagnostics.hpp"

namespace rangeguard::tools {

void withhold_verdicts(Epoch& epoch, Reason reason, int dimension) {
  epoch.alarm = false;
  for (std::vector<RobotRow>* rows : {&epoch.robots, &epoch.anchors}) {
    for (RobotRow& row : *rows) {
      row.status = Status::unverified;
      row.reason = reason;
      row.bound_horizontal = std::numeric_limits<double>::infinity();
      if (dimension == 3) row.bound_vertical = row.bound_horizontal;
    }
  }
}

Announcer::Announcer(Role role, const NodeFlags& flags, const RobotNames& names, const Intake& intake,
                     Publisher& publisher)
    : role_(role),
      period_(1 / flags.monitor.rate),
      details_(flags.details),
      names_(names),
      intake_(intake),
      publisher_(publisher),
      corrections_(flags.corrected_topic, names, intake, publisher),
      file_(flags.output) {
  if (!details_) writer();
  publisher_.advertise(diagnostics_topic, wire_types::diagnostics);
}

Announcer::~Announcer() {
  try {
    if (announced_at_) withdraw();
  } catch (const std::exception& error) {
    say(error.what());
  }
}

/// The header of the details has to wait, until it is known whether positions are in latitude and longitude.
VerdictWriter& Announcer::writer() {
  if (writer_) return *writer_;
  VerdictDetails details{details_};
  if (intake_.geodetic() && role_ != Role::gatherer) {
    details.to_geodetic = [&frame = intake_.frame()](const Point& local) {
      return frame ? frame->to_geodetic(local) : Point{NAN, NAN, NAN};
    };
  }
  VerdictWriter& made = writer_.emplace(file_.stream(), names_, intake_.settings(), details);
  file_.flush();
  return made;
}

void Announcer::announce(Epoch epoch, const Tick& tick) {
  std::sort(epoch.robots.begin(), epoch.robots.end(), [this](const RobotRow& a, const RobotRow& b) {
    return natural_less(names_[a.id], names_[b.id]);
  });
  if (!tick.overdue) {
    standing_ = epoch;
    publisher_.send(diagnostics_topic, diagnostics_message(epoch.time, diagnostics()));
    if (role_ != Role::gatherer) corrections_.publish(epoch, tick.messages);
    announced_at_ = steady_seconds();
    withdrawn_at_.reset();
    const double now = unix_seconds();
    for (const Message& message : tick.messages) delays_.add(now - message.sent);
  }
  ++epochs_;
  for (const RobotRow& robot : epoch.robots) {
    if (robot.clock_offset != 0) clock_offsets_[robot.id] = robot.clock_offset;
  }
  monitor_set_aside_ = epoch.set_aside;
  writer().write(epoch);
  file_.flush();
}

std::vector<Diagnostic> Announcer::diagnostics() const {
  const std::string program = role_ == Role::agent ? "rangeguard-agent" : "rangeguard-station";
  const int dimension = intake_.settings().dimension;
  std::vector<Diagnostic> statuses;
  if (role_ != Role::agent) statuses.push_back(swarm_diagnostic(program, standing_));
  for (const RobotRow& robot : standing_.robots) {
    statuses.push_back(robot_diagnostic(program, names_[robot.id], robot, dimension));
  }
  if (role_ == Role::agent) return statuses;
  for (const RobotRow& anchor : standing_.anchors) {
    statuses.push_back(robot_diagnostic(program, names_[anchor.id], anchor, dimension));
    statuses.back().values.emplace_back("anchor", "true");
  }
  return statuses;
}

std::optional<Epoch> Announcer::withdraw_if_overdue(bool stalled) {
  constexpr double longest_gap = 2;  // s beyond the period; the pacer waits so long only when it has stalled
  const double now = steady_seconds();
  if (!announced_at_ || (!stalled && now - *announced_at_ < period_ + longest_gap)) return std::nullopt;
  if (withdrawn_at_ && now - *withdrawn_at_ < period_) return std::nullopt;
  if (now - *announced_at_ > period_ + intake_.settings().options.forget_after) standing_.robots.clear();
  withdraw();
  if (std::exchange(withdrawn_at_, now)) return std::nullopt;
  return standing_;
}

void Announcer::withdraw() {
  withhold_verdicts(standing_, Reason::silent, intake_.settings().dimension);
  std::vector<Diagnostic> statuses = diagnostics();
  for (Diagnostic& status : statuses) status.level = Diagnostic::Level::stale;
  publisher_.send(diagnostics_topic, diagnostics_message(standing_.time, statuses));
}

void Announcer::summarize(const std::string& heading, SetAsideCounts set_aside) {
  writer();
  std::string text = heading + ": " + counted(epochs_, "epoch") + ".";
  if (!delays_.empty()) {
    text += fmt::format(" From message to verdict: median {} ms, 99% within {} ms.", delays_.quantile(0.5),
                        delays_.quantile(0.99));
  }
  for (const auto& [robot, offset] : clock_offsets_) {
    text += fmt::format(" The clock of {} stepped {:.1f} s {}.", quote(names_[robot]), std::abs(offset),
                        offset > 0 ? "ahead" : "back");
  }
  for (const Cause cause : all_causes) set_aside[to_string(cause)] += monitor_set_aside_[cause];
  say(text + set_aside_text(set_aside));
}

}  // namespace rangeguard::tools
