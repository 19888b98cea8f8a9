// Sends ROS 2 messages.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <unordered_map>

#include "live/dds/participant.hpp"
#include "live/dds/ros_messages.hpp"

namespace rangeguard::tools {

/// Topics go by their ROS names, and each keeps the type that it first had. It is advertised on first use,
/// and what is sent before its subscribers have found it is lost.
class Publisher {
 public:
  explicit Publisher(const Participant& participant);

  void advertise(const std::string& topic, const WireType& type);
  void send(const std::string& topic, const WireMessage& message);

  std::size_t subscribers(const std::string& topic) const;
  /// Summed over all topics.
  std::size_t subscriptions() const;

 private:
  const Participant& participant_;
  Entity publisher_;
  std::unordered_map<std::string, std::int32_t> writers_;
};

}  // namespace rangeguard::tools
