#include "report/moments.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "report/findings/robot_totals.hpp"

namespace rangeguard::tools {

namespace {

bool id_before(const Slice::Cell& a, const Slice::Cell& b) {
  return a.id < b.id;
}

float saturated(double value) {
  return static_cast<float>(std::min<double>(value, std::numeric_limits<float>::max()));
}

}  // namespace

Severity severity(Status status) {
  if (status == Status::healthy) return Severity::healthy;
  return status == Status::faulty ? Severity::faulty : Severity::unverified;
}

Slice::Slice(const Epoch& epoch)
    : time(epoch.time), end(epoch.time), integrity(epoch.integrity), alarm(epoch.alarm) {
  cells.reserve(epoch.robots.size());
  for (const RobotRow& robot : epoch.robots) {
    const Reason reason = reason_of(robot);
    // Without a fix there is no claim to be wrong.
    const float error = reason == Reason::no_fix ? NAN : saturated(robot.integrity);
    cells.push_back({robot.id, error, severity(robot.status), reason});
  }
  if (!std::is_sorted(cells.begin(), cells.end(), id_before))
    std::sort(cells.begin(), cells.end(), id_before);
}

void Slice::absorb(Slice&& later) {
  end = later.end;
  integrity = std::fmax(integrity, later.integrity);
  alarm = alarm || later.alarm;

  const std::size_t known = cells.size();
  std::size_t i = 0;
  for (const Cell& cell : later.cells) {
    while (i < known && cells[i].id < cell.id) ++i;
    if (i < known && cells[i].id == cell.id) {
      cells[i].integrity = std::fmax(cells[i].integrity, cell.integrity);
      if (cell.severity > cells[i].severity) cells[i].reason = cell.reason;
      cells[i].severity = std::max(cells[i].severity, cell.severity);
    } else {
      cells.push_back(cell);
    }
  }
  std::inplace_merge(cells.begin(), cells.begin() + static_cast<std::ptrdiff_t>(known), cells.end(),
                     id_before);
}

std::size_t Frame::trouble(const Epoch& epoch) {
  std::size_t count = epoch.alarm ? 1 : 0;
  for (const auto* rows : {&epoch.robots, &epoch.anchors}) {
    for (const RobotRow& row : *rows) count += row.status == Status::faulty ? 1 : 0;
  }
  return count;
}

void Frame::absorb(Frame&& later) {
  if (trouble(later.epoch) > trouble(epoch)) *this = std::move(later);
}

}  // namespace rangeguard::tools
