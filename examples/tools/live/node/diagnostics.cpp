#include "live/node/diagnostics.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace rangeguard::tools {
namespace {

Diagnostic::Level level_of(Status status) {
  if (status == Status::healthy) return Diagnostic::Level::ok;
  return status == Status::faulty ? Diagnostic::Level::error : Diagnostic::Level::warn;
}

void add_value(Diagnostic& diagnostic, const char* key, double metres) {
  diagnostic.values.emplace_back(key, fmt::format("{:.8g}", metres));
}

}  // namespace

Diagnostic robot_diagnostic(const std::string& program, const std::string& name, const RobotRow& robot,
                            int dimension) {
  Diagnostic diagnostic{level_of(robot.status), program + ": " + name, to_string(robot.status), name, {}};
  add_value(diagnostic, "integrity", robot.integrity);
  add_value(diagnostic, "correction_x", robot.correction[0]);
  add_value(diagnostic, "correction_y", robot.correction[1]);
  if (dimension == 3) add_value(diagnostic, "correction_z", robot.correction[2]);
  add_value(diagnostic, "bound_horizontal", robot.bound_horizontal);
  if (dimension == 3) add_value(diagnostic, "bound_vertical", robot.bound_vertical);
  diagnostic.values.emplace_back("reason", to_string(robot.reason));
  return diagnostic;
}

Diagnostic swarm_diagnostic(const std::string& program, const Epoch& epoch) {
  const auto is_healthy = [](const RobotRow& robot) { return robot.status == Status::healthy; };
  Status status = Status::unverified;
  if (epoch.alarm) {
    status = Status::faulty;
  } else if (!epoch.robots.empty() && std::all_of(epoch.robots.begin(), epoch.robots.end(), is_healthy)) {
    status = Status::healthy;
  }
  Diagnostic diagnostic{level_of(status), program, to_string(status), "", {}};
  add_value(diagnostic, "integrity", epoch.integrity);
  diagnostic.values.emplace_back("majority", epoch.majority ? "true" : "false");
  return diagnostic;
}

}  // namespace rangeguard::tools
