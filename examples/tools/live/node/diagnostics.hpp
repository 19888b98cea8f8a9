// Verdicts as ROS 2 diagnostics.
#pragma once

#include <string>

#include "common/epoch.hpp"
#include "live/dds/message.hpp"

namespace rangeguard::tools {

/// Healthy is OK, unverified is WARN and faulty is ERROR. The values are the columns of the verdicts' CSV,
/// and the reason.
Diagnostic robot_diagnostic(const std::string& program, const std::string& name, const RobotRow& robot,
                            int dimension);

/// OK only when there are robots, and all of them are healthy.
Diagnostic swarm_diagnostic(const std::string& program, const Epoch& epoch);

}  // namespace rangeguard::tools
