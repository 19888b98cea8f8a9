#include "flight/mission.hpp"

#include <fmt/core.h>
#include <gz/msgs/twist.pb.h>

#include <algorithm>
#include <gz/msgs/convert/Vector3.hh>
#include <gz/sim/Events.hh>
#include <gz/sim/Link.hh>
#include <gz/sim/Model.hh>
#include <gz/sim/Util.hh>
#include <gz/sim/World.hh>
#include <gz/sim/components/Pose.hh>
#include <stdexcept>

namespace rangeguard::gazebo {
namespace {

using gz::math::Vector3d;

// The plan, in seconds of simulation.
constexpr double take_off = 1;
constexpr double form_up = 2.5;
constexpr double spoof_begins = 12;
constexpr double spoof_is_full = 18;
constexpr double corrections_begin = 24;
constexpr double flight_ends = 36;

constexpr double control_period = 0.1;  // s
constexpr double position_gain = 0.6;   // 1/s; low enough for a correction that is half a second old
constexpr double cruise_speed = 1.5;    // m/s

gz::sim::Model model_of(const Vehicle& vehicle, const gz::sim::EntityComponentManager& ecm) {
  return gz::sim::Model(gz::sim::World(gz::sim::worldEntity(ecm)).ModelByName(ecm, vehicle.name));
}

Vector3d in_world(const tools::Point& place, const gz::sim::EntityComponentManager& ecm) {
  using Earth = gz::math::SphericalCoordinates;
  const std::optional<Earth> earth = gz::sim::World(gz::sim::worldEntity(ecm)).SphericalCoordinates(ecm);
  if (!earth) throw std::runtime_error("the world has no <spherical_coordinates>");
  return earth->PositionTransform({GZ_DTOR(place[0]), GZ_DTOR(place[1]), place[2]}, Earth::SPHERICAL,
                                  Earth::LOCAL2);
}

/// Moves the NavSat sensor away from the body. Gazebo then gives the false fix to everyone who listens.
void spoof(const Vehicle& vehicle, double time, gz::sim::EntityComponentManager& ecm) {
  const double share = std::clamp((time - spoof_begins) / (spoof_is_full - spoof_begins), 0.0, 1.0);
  const gz::sim::Entity body = model_of(vehicle, ecm).CanonicalLink(ecm);
  const Vector3d offset = gz::sim::worldPose(body, ecm).Rot().RotateVectorReverse(share * vehicle.spoof);
  ecm.SetComponentData<gz::sim::components::Pose>(gz::sim::Link(body).SensorByName(ecm, "navsat"),
                                                  {offset, gz::math::Quaterniond::Identity});
}

void narrate(double before, double now) {
  for (const auto& [time, event] :
       {std::pair(take_off, "The vehicles take off and form up."),
        std::pair(spoof_begins, "The attacker begins to drag two fixes away."),
        std::pair(corrections_begin, "From now on, a faulty vehicle steers by its corrected position.")}) {
    if (before < time && time <= now) tools::say(fmt::format("{:.1f} s: {}", time, event));
  }
}

}  // namespace

Mission::Mission(const std::vector<Vehicle>& vehicles) {
  for (const Vehicle& vehicle : vehicles)
    pilots_.push_back({vehicle, node_.Advertise<gz::msgs::Twist>("/" + vehicle.name + "/cmd_vel")});
}

void Mission::Configure(const gz::sim::Entity& /*world*/,
                        const std::shared_ptr<const sdf::Element>& /*plugin*/,
                        gz::sim::EntityComponentManager& /*ecm*/, gz::sim::EventManager& events) {
  events_ = &events;
}

void Mission::PreUpdate(const gz::sim::UpdateInfo& info, gz::sim::EntityComponentManager& ecm) {
  if (info.paused || finished_ || failure_) return;
  try {
    step(std::chrono::duration<double>(info.simTime).count(), ecm);
  } catch (const std::exception&) {
    failure_ = std::current_exception();
  }
  if (finished_ || failure_) events_->Emit<gz::sim::events::Stop>();
}

void Mission::step(double time, gz::sim::EntityComponentManager& ecm) {
  const double before = std::exchange(time_, time);
  narrate(before, time);
  for (const Pilot& pilot : pilots_) {
    if (pilot.vehicle.is_spoofed()) spoof(pilot.vehicle, time, ecm);
  }
  // Midway between two fixes, when the last has surely come.
  if (std::lround(before / control_period) == std::lround(time / control_period)) return;

  keep_pace_with_station(time);
  for (const Fix& fix : receivers_.take_before(time)) fixes_[fix.robot] = fix.place;
  for (Pilot& pilot : pilots_) steer(pilot, time, ecm);
  finished_ = time > flight_ends;
}

/// Holds the world while the station starts or lags, so that a busy machine makes the flight slower and no
/// different. It still creeps on, since the station may be waiting for the next samples in turn.
void Mission::keep_pace_with_station(double time) {
  constexpr double longest_lead = 0.5;  // s of simulation
  constexpr double longest_wait = 1;    // s of the machine's
  constexpr int most_waits = 60;
  const double judged_before = station_.judged_until();
  const auto lags = [&] { return station_.judged_until() < time - longest_lead; };
  const double deadline = tools::steady_seconds() + longest_wait;
  for (station_.listen(); lags() && tools::steady_seconds() < deadline; station_.listen())
    tools::sleep_seconds(0.005);
  waits_in_vain_ = lags() && station_.judged_until() == judged_before ? waits_in_vain_ + 1 : 0;
  if (waits_in_vain_ == most_waits)
    throw std::runtime_error("no verdict has come from the station for a minute");
}

void Mission::steer(Pilot& pilot, double time, const gz::sim::EntityComponentManager& ecm) {
  const Vehicle& vehicle = pilot.vehicle;
  const gz::sim::Entity model = model_of(vehicle, ecm).Entity();
  const gz::math::Pose3d truth = gz::sim::worldPose(model, ecm);
  pilot.drift = truth.Pos().Distance(vehicle.station);
  if (time < corrections_begin) pilot.drift_before = pilot.drift;

  receivers_.follow(model, ecm);
  if (time < take_off || fixes_.count(vehicle.name) == 0) return;
  const StationLink::News news = station_.news_of(vehicle.name);
  const Vector3d fix = in_world(fixes_[vehicle.name], ecm);
  // The last correction stands while the station is unsure or silent, since the spoof may well do so too.
  if (news.status == "healthy") pilot.correction = Vector3d::Zero;
  if (news.status == "faulty" && news.corrected && time >= corrections_begin)
    pilot.correction = in_world(*news.corrected, ecm) - fix;
  const Vector3d believed = fix + pilot.correction;
  Vector3d velocity = time < form_up ? Vector3d::UnitZ : position_gain * (vehicle.station - believed);
  if (velocity.Length() > cruise_speed) velocity *= cruise_speed / velocity.Length();

  // The controller takes it in the body's frame. A vehicle knows its attitude without a fix.
  gz::msgs::Twist command;
  gz::msgs::Set(command.mutable_linear(), truth.Rot().RotateVectorReverse(velocity));
  pilot.commands.Publish(command);
}

std::string Mission::summary() const {
  if (failure_) std::rethrow_exception(failure_);
  if (!finished_) throw std::runtime_error(fmt::format("the simulation stopped after {:.1f} s", time_));
  std::string table = fmt::format(
      "True distance from each station, before the corrections at {} s and after them at {} s:\n"
      "  vehicle  spoofed  named at   before    after\n",
      corrections_begin, flight_ends);
  for (const Pilot& pilot : pilots_) {
    const std::optional<double> named = station_.news_of(pilot.vehicle.name).first_named;
    table += fmt::format("  {}  {:7}  {:>8}  {:5.2f} m  {:5.2f} m\n", pilot.vehicle.name,
                         pilot.vehicle.is_spoofed() ? "yes" : "no",
                         named ? fmt::format("{:.1f} s", *named) : "never", pilot.drift_before, pilot.drift);
  }
  return table;
}

}  // namespace rangeguard::gazebo
