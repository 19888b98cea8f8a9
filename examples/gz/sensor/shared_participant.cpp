#include "sensor/shared_participant.hpp"

#include <map>
#include <mutex>
#include <stdexcept>

namespace rangeguard::gazebo {

std::shared_ptr<const tools::Participant> shared_participant(const tools::NetworkSettings& settings) {
  static std::mutex mutex;
  static std::map<std::uint32_t, std::weak_ptr<const tools::Participant>> by_domain;
  const std::lock_guard lock(mutex);
  std::shared_ptr<const tools::Participant> participant = by_domain[settings.domain].lock();
  if (!participant) {
    participant = std::make_shared<const tools::Participant>(settings);
    by_domain[settings.domain] = participant;
  } else if (cyclone_config(participant->settings()) != cyclone_config(settings)) {
    throw std::invalid_argument("another range sensor is in DDS domain " + std::to_string(settings.domain) +
                                " with a different <ros>, <interface> or <dds_config>");
  }
  return participant;
}

}  // namespace rangeguard::gazebo
