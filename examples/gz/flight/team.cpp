#include "flight/team.hpp"

#include <fmt/format.h>

#include <fstream>
#include <sstream>
#include <stdexcept>

#include "common/text.hpp"

namespace rangeguard::gazebo {
namespace {

using namespace fmt::literals;

constexpr double gravity = 9.8;      // m/s²
constexpr double hover_speed = 600;  // rad/s of a rotor

std::string contents_of(const std::string& path) {
  std::ostringstream contents;
  if (!(contents << std::ifstream(path).rdbuf()))
    throw std::runtime_error("cannot read " + tools::quote(path));
  return contents.str();
}

/// One of the templates beside this file, with its braces filled in.
template <class... Fields>
std::string filled(const std::string& file, Fields... fields) {
  return fmt::vformat(contents_of(RANGEGUARD_FLIGHT_DIR "/" + file), fmt::make_format_args(fields...));
}

std::string triple(const gz::math::Vector3d& vector) {
  return fmt::format("{} {} {}", vector.X(), vector.Y(), vector.Z());
}

std::string vehicle_sdf(const Vehicle& vehicle) {
  const auto [mass, arm] = vehicle.airframe;
  const char* colour = vehicle.is_spoofed() ? "0.9 0.12 0.05 1" : "0.05 0.25 0.8 1";
  const double force_constant = mass * gravity / (4 * hover_speed * hover_speed);
  const double moment_constant = 0.1 * arm;
  const gz::math::Vector3d inertia = gz::math::Vector3d(0.5, 0.5, 1) * mass * arm * arm;

  std::string rotors;
  std::string mixer;
  for (int number = 0; number < 4; ++number) {
    const gz::math::Vector3d hub(number < 2 ? arm : -arm, number % 2 == 0 ? arm : -arm, 0.2 * arm);
    const int direction = hub.X() * hub.Y() < 0 ? 1 : -1;
    rotors += filled("rotor.sdf", "name"_a = vehicle.name, "number"_a = number, "hub"_a = triple(hub),
                     "mass"_a = mass / 200, "inertia"_a = inertia.Z() / 2000, "radius"_a = 0.65 * arm,
                     "colour"_a = colour, "turning"_a = direction > 0 ? "ccw" : "cw",
                     "top_speed"_a = 2 * hover_speed, "force_constant"_a = force_constant,
                     "moment_constant"_a = moment_constant);
    mixer += fmt::format(
        "<rotor><jointName>shaft_{}</jointName><forceConstant>{}</forceConstant>"
        "<momentConstant>{}</momentConstant><direction>{}</direction></rotor>",
        number, force_constant, moment_constant, direction);
  }

  const double height = 0.5 * arm;
  const gz::math::Vector3d pad(0.75 * vehicle.station.X(), 0.75 * vehicle.station.Y(), height / 2);
  // The controller divides its gains by the mass and the inertia, so every airframe flies alike.
  return filled("quadrotor.sdf", "name"_a = vehicle.name, "pad"_a = triple(pad), "mass"_a = mass,
                "roll_inertia"_a = inertia.X(), "yaw_inertia"_a = 0.95 * inertia.Z(), "colour"_a = colour,
                "footprint"_a = triple({2 * arm, 2 * arm, height}),
                "hull"_a = triple({arm, 0.7 * arm, height}),
                "arms"_a = triple({2.9 * arm, 0.15 * arm, 0.15 * arm}), "rotors"_a = rotors,
                "mixer"_a = mixer, "velocity_gain"_a = triple(gz::math::Vector3d::One * 2.5 * mass),
                "attitude_gain"_a = triple(inertia * 80), "rate_gain"_a = triple(inertia * 14),
                "station"_a = triple(vehicle.station));
}

}  // namespace

std::vector<Vehicle> team() {
  constexpr Airframe small{0.5, 0.2};
  constexpr Airframe large{3, 0.42};
  return {{"small_1", small, {-1.5, 4, 1.5}},              //
          {"small_2", small, {-3, -3, 2}, {2.5, 1.5, 0}},  //
          {"small_3", small, {0, 0, 5.5}},                 //
          {"small_4", small, {1, -4, 1.2}},                //
          {"large_1", large, {-4.5, 1, 4.5}},              //
          {"large_2", large, {4, -2, 4}, {-3, -1, 0}},     //
          {"large_3", large, {4.5, 3.5, 2}}};
}

std::string world_with(const std::vector<Vehicle>& vehicles, const std::string& world_file) {
  std::string world = contents_of(world_file);
  const std::size_t end = world.rfind("</world>");
  if (end == std::string::npos) throw std::runtime_error(tools::quote(world_file) + " holds no <world>");
  std::string models;
  for (const Vehicle& vehicle : vehicles) models += vehicle_sdf(vehicle);
  return world.insert(end, models);
}

}  // namespace rangeguard::gazebo
