#include "sensor/walls.hpp"

#include <cmath>
#include <gz/math/Line3.hh>
#include <gz/sim/Util.hh>
#include <gz/sim/components/AxisAlignedBox.hh>
#include <gz/sim/components/Physics.hh>
#include <gz/sim/components/Pose.hh>
#include <gz/sim/components/RaycastData.hh>
#include <stdexcept>

namespace rangeguard::gazebo {
namespace {

namespace components = gz::sim::components;

/// How far the line from a radio to `target` runs before it has left the radio's own model.
double length_within_body(const Radio& radio, const gz::math::Vector3d& target,
                          const gz::sim::EntityComponentManager& ecm) {
  // The box is a step old when the ray is cast. An anchor has not moved since, and may hang on a thin wall.
  const double margin = radio.role == Radio::Role::anchor ? 0.01 : 0.1;  // m
  const auto box = ecm.ComponentData<components::AxisAlignedBox>(radio.model);
  if (!box || box->Min().X() > box->Max().X()) return margin;  // it has no collision shapes
  const gz::math::Vector3d padding(margin, margin, margin);
  const auto [met, from_target, where] = gz::math::AxisAlignedBox(box->Min() - padding, box->Max() + padding)
                                             .Intersect(gz::math::Line3d(target, radio.position()));
  return met ? where.Distance(radio.position()) : 0;
}

}  // namespace

bool Walls::outline(const Radio& radio, gz::sim::EntityComponentManager& ecm) {
  if (ecm.Component<components::AxisAlignedBox>(radio.model) != nullptr) return true;
  ecm.CreateComponent(radio.model, components::AxisAlignedBox());
  return false;
}

void Walls::cast(const std::vector<Radio>& radios, const std::vector<Link>& links,
                 gz::sim::EntityComponentManager& ecm) {
  if (ecm.Component<components::RaycastData>(caster_) == nullptr) {
    caster_ = ecm.CreateEntity();
    ecm.CreateComponent(caster_, components::Pose());
    ecm.CreateComponent(caster_, components::RaycastData());
  }
  components::RaycastDataInfo& data = ecm.Component<components::RaycastData>(caster_)->Data();
  data = {};
  link_of_ray_.clear();
  for (std::size_t link = 0; link < links.size(); ++link) {
    const Radio& first = radios[links[link].first];
    const Radio& second = radios[links[link].second];
    const gz::math::Vector3d span = second.position() - first.position();
    const double start = length_within_body(first, second.position(), ecm);
    const double end = span.Length() - length_within_body(second, first.position(), ecm);
    if (start >= end) continue;
    const gz::math::Vector3d direction = span.Normalized();
    data.rays.push_back({first.position() + start * direction, first.position() + end * direction});
    link_of_ray_.push_back(link);
  }
}

void Walls::mark_blocked(std::vector<Link>& links, const gz::sim::EntityComponentManager& ecm) const {
  const components::RaycastDataInfo& data = ecm.Component<components::RaycastData>(caster_)->Data();
  // Other engines give no answer. DART's other detectors answer that every ray is clear.
  if (data.results.size() != data.rays.size() ||
      ecm.ComponentData<components::PhysicsCollisionDetector>(gz::sim::worldEntity(ecm)) != "bullet") {
    throw std::runtime_error(
        "<walls> needs rays, and this world's physics casts none. Use the default engine, DART, and put "
        "<dart><collision_detector>bullet</collision_detector></dart> in <physics>, or leave <walls> out");
  }
  for (std::size_t ray = 0; ray < link_of_ray_.size(); ++ray)
    links[link_of_ray_[ray]].blocked = std::isfinite(data.results[ray].fraction);
}

void Walls::rest(gz::sim::EntityComponentManager& ecm) const {
  if (auto* rays = ecm.Component<components::RaycastData>(caster_)) rays->Data() = {};
}

}  // namespace rangeguard::gazebo
