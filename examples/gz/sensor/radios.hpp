// The radios in a world, and what they read.
#pragma once

#include <cstdint>
#include <gz/math/Pose3.hh>
#include <gz/sim/EntityComponentManager.hh>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "sensor/settings.hpp"

namespace rangeguard::gazebo {

struct Radio {
  enum class Role : std::uint8_t { robot, twin, anchor };

  gz::math::Vector3d position() const { return body.CoordPositionAdd(offset); }

  std::string name;  ///< its model's
  gz::sim::Entity model = gz::sim::kNullEntity;
  Role role = Role::robot;
  gz::math::Pose3d body;
  gz::math::Vector3d offset;
  double bias = 0;  ///< m, in every reading that it takes part in
};

/// Two radios within reach, by their places in a list.
struct Link {
  std::size_t first = 0;
  std::size_t second = 0;
  bool blocked = false;
};

struct Reading {
  std::string from;
  std::string to;
  double range = 0;     ///< m, as measured
  double distance = 0;  ///< m, in truth
  bool blocked = false;
};

/// Those of the world's top-level models that the settings name, as they are now, in order of name.
std::vector<Radio> find_radios(const Settings& settings, const gz::sim::EntityComponentManager& ecm);

/// Two anchors make no link.
std::vector<Link> find_links(const Settings& settings, const std::vector<Radio>& radios);

/// One reading from each end of each link, unless that end is an anchor or the reading is lost.
std::vector<Reading> measure(const Settings& settings, const std::vector<Radio>& radios,
                             const std::vector<Link>& links, std::int64_t cycle);

/// Random numbers that depend on the seed and their purpose alone. So a reset repeats them, and a model that
/// joins changes nobody else's.
std::mt19937_64 random_for(std::uint64_t seed, const std::string& purpose);

}  // namespace rangeguard::gazebo
