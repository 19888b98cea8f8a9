// Which links have an obstacle in the way. The physics engine casts the rays, during its step.
#pragma once

#include <gz/sim/EntityComponentManager.hh>
#include <vector>

#include "sensor/radios.hpp"

namespace rangeguard::gazebo {

class Walls {
 public:
  /// Asks the engine for the box around a radio's model. False until it has had a step to answer.
  static bool outline(const Radio& radio, gz::sim::EntityComponentManager& ecm);

  /// Before a step: asks for a ray along each link, between the outlines of its ends.
  void cast(const std::vector<Radio>& radios, const std::vector<Link>& links,
            gz::sim::EntityComponentManager& ecm);
  /// After that step. Throws std::runtime_error if this world's physics casts no rays.
  void mark_blocked(std::vector<Link>& links, const gz::sim::EntityComponentManager& ecm) const;
  /// Before any other step, lest the engine cast the same rays again.
  void rest(gz::sim::EntityComponentManager& ecm) const;

 private:
  gz::sim::Entity caster_ = gz::sim::kNullEntity;  ///< at the origin, since rays are in their entity's frame
  std::vector<std::size_t> link_of_ray_;
};

}  // namespace rangeguard::gazebo
