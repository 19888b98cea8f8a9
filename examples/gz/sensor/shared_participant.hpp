#pragma once

#include <memory>

#include "live/dds/participant.hpp"

namespace rangeguard::gazebo {

/// A process can open a DDS domain only once, so all systems of a simulator share their place in it. Throws
/// if the domain is open with other settings.
std::shared_ptr<const tools::Participant> shared_participant(const tools::NetworkSettings& settings);

}  // namespace rangeguard::gazebo
