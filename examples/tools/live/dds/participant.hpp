// This process's place on a DDS network.
#pragma once

#include <cstdint>
#include <string>

#include "live/dds/network.hpp"

namespace rangeguard::tools {

/// A Cyclone DDS handle. Deleting one deletes all that was made from it.
class Entity {
 public:
  /// Takes what a dds_create function returned. Throws, naming `action`, if that is an error.
  Entity(std::int32_t handle, const std::string& action);
  ~Entity();
  Entity(const Entity&) = delete;
  Entity& operator=(const Entity&) = delete;

  std::int32_t get() const { return handle_; }

 private:
  std::int32_t handle_;
};

/// Returns `result`, or throws "cannot `action`" with the cause if it is a DDS error.
std::int32_t dds_checked(std::int32_t result, const std::string& action);

/// One for each process. It must outlive its publishers and subscribers.
class Participant {
 public:
  explicit Participant(const NetworkSettings& settings);

  std::int32_t get() const { return participant_.get(); }
  const NetworkSettings& settings() const { return settings_; }

  /// How many packets Cyclone has dropped in this process because it could not decode them.
  static std::uint64_t undecodable();

 private:
  NetworkSettings settings_;
  Entity domain_;
  Entity participant_;
};

}  // namespace rangeguard::tools
