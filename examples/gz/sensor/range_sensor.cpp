// The Gazebo system. Before a step it picks the links and asks for their rays; after it, it reads them.
#include <gz/msgs/double.pb.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <gz/common/Console.hh>
#include <gz/msgs/convert/StdTypes.hh>
#include <gz/plugin/Register.hh>
#include <gz/sim/System.hh>
#include <gz/sim/Util.hh>
#include <gz/transport/Node.hh>
#include <memory>

#include "common/text.hpp"
#include "sensor/anchors_file.hpp"
#include "sensor/ros_output.hpp"
#include "sensor/shared_participant.hpp"
#include "sensor/twins.hpp"
#include "sensor/walls.hpp"

namespace rangeguard::gazebo {
namespace {

constexpr double patience = 5;  // s of simulation before it says what it is waiting for

double seconds_of(std::chrono::steady_clock::duration time) {
  return std::chrono::duration<double>(time).count();
}

/// Gazebo has no message for a range between two names, so its header carries them.
gz::msgs::Double gazebo_message(const Reading& reading, const gz::sim::UpdateInfo& info) {
  gz::msgs::Double message;
  message.set_data(reading.range);
  *message.mutable_header()->mutable_stamp() = gz::msgs::Convert(info.simTime);
  const auto note = [&](const char* key, const std::string& value) {
    gz::msgs::Header::Map& entry = *message.mutable_header()->add_data();
    entry.set_key(key);
    entry.add_value(value);
  };
  std::string distance;
  tools::append_fixed(distance, reading.distance, 6);
  note("from", reading.from);
  note("to", reading.to);
  note("distance", distance);
  note("blocked", reading.blocked ? "true" : "false");
  return message;
}

}  // namespace

/// A sensor whose settings are sound. It looks for its models anew in each cycle, and so has nothing to mend
/// when one is spawned or removed.
class Ranging {
 public:
  Ranging(Settings settings, gz::sim::EventManager& events)
      : settings_(std::move(settings)),
        events_(events),
        participant_(shared_participant(settings_.network.settings())),
        ros_(settings_, *participant_),
        publisher_(node_.Advertise<gz::msgs::Double>(settings_.topic)) {
    if (!publisher_) throw std::runtime_error("cannot advertise <topic> " + tools::quote(settings_.topic));
    if (!settings_.twins.patterns.empty()) twins_.emplace(settings_, *participant_, warnings_);
  }

  void before_step(const gz::sim::UpdateInfo& info, gz::sim::EntityComponentManager& ecm) {
    const double time = seconds_of(info.simTime);
    if (twins_) twins_->move(time, ecm, events_);
    walls_.rest(ecm);
    constexpr double rounding = 1e-6;
    const auto cycle = static_cast<std::int64_t>(time * settings_.rate + rounding);
    due_ = !info.paused && std::exchange(cycle_, cycle) != cycle;
    if (!due_) return;

    radios_ = find_radios(settings_, ecm);
    keep_anchors_file(ecm);
    const auto is_unready = [&](const Radio& radio) {
      return (settings_.walls && !Walls::outline(radio, ecm)) ||
             (twins_ && radio.role == Radio::Role::twin && !twins_->is_tracked(radio.name, time));
    };
    radios_.erase(std::remove_if(radios_.begin(), radios_.end(), is_unready), radios_.end());
    links_ = find_links(settings_, radios_);
    if (settings_.walls) walls_.cast(radios_, links_, ecm);
  }

  void after_step(const gz::sim::UpdateInfo& info, const gz::sim::EntityComponentManager& ecm) {
    const double time = seconds_of(info.simTime);
    send_to_ros(info, ecm);
    if (!due_) return;

    for (Radio& radio : radios_) radio.body = gz::sim::worldPose(radio.model, ecm);
    if (settings_.walls) walls_.mark_blocked(links_, ecm);
    unsent_ = Cycle{cycle_, time, radios_, measure(settings_, radios_, links_, cycle_)};
    for (const Reading& reading : unsent_->readings) publisher_.Publish(gazebo_message(reading, info));
    if (time > patience) advise();
  }

  void reset() {
    cycle_ = 0;
    due_ = false;
    unsent_.reset();
    fixes_.take_before(HUGE_VAL);
    walls_ = {};
    cycles_without_fix_.clear();
    if (twins_) twins_->forget();
  }

 private:
  struct Cycle {
    std::int64_t number = 0;
    double time = 0;
    std::vector<Radio> radios;
    std::vector<Reading> readings;
  };

  /// Sends what earlier steps have made. A step's own fixes may not all have come yet, and in a slow
  /// simulation the station would close the epoch between its first messages and the rest.
  void send_to_ros(const gz::sim::UpdateInfo& info, const gz::sim::EntityComponentManager& ecm) {
    const std::optional<double> lead = twins_ ? twins_->clock_lead() : 0;
    const std::vector<Fix> fixes = fixes_.take_before(seconds_of(info.simTime - info.dt / 2));
    const std::optional<Cycle> cycle = std::exchange(unsent_, std::nullopt);
    if (!lead) return;
    for (const Fix& fix : fixes) ros_.send_fix(fix, fix.time + *lead);
    if (!cycle) return;
    report_positions(*cycle, cycle->time + *lead, ecm);
    ros_.send_ranges(cycle->readings, cycle->time + *lead);
  }

  /// A real robot reports its own, so a twin does not.
  void report_positions(const Cycle& cycle, double stamp, const gz::sim::EntityComponentManager& ecm) {
    for (const Radio& radio : cycle.radios) {
      if (radio.role != Radio::Role::robot) continue;
      if (settings_.positions == Positions::pose) ros_.send_pose(radio, stamp, cycle.number);
      // A new model's sensor starts a step after it.
      if (settings_.positions == Positions::fix && !fixes_.follow(radio.model, ecm) &&
          ++cycles_without_fix_[radio.model] == 2) {
        warn(tools::quote(radio.name) +
             " reports no position. Give it a navsat sensor and the world gz-sim-navsat-system, or "
             "set <positions> to pose or none");
      }
    }
  }

  void keep_anchors_file(const gz::sim::EntityComponentManager& ecm) {
    if (settings_.anchors_file.empty()) return;
    const std::string table = anchors_table(radios_, settings_.positions, ecm);
    if (table != std::exchange(anchors_table_, table)) write_anchors_file(settings_.anchors_file, table);
  }

  void advise() {
    if (twins_ && !twins_->clock_lead()) {
      warn("no twin's pose has come on " + tools::quote(settings_.twin_topic) +
           ", and nothing goes to ROS 2 until one does. For a ROS 2 node's, set <ros> to true");
    } else if (radios_.empty() && !twins_) {
      warn("no top-level model fits <models> yet: " + tools::listed(settings_.models.patterns));
    }
  }

  void warn(const std::string& text) { warnings_.add("range sensor: " + text); }

  const Settings settings_;
  gz::sim::EventManager& events_;
  tools::Warnings warnings_;
  std::shared_ptr<const tools::Participant> participant_;
  RosOutput ros_;
  gz::transport::Node node_;
  gz::transport::Node::Publisher publisher_;
  std::optional<Twins> twins_;
  Fixes fixes_;
  Walls walls_;

  std::int64_t cycle_ = 0;  ///< whole periods of simulation time
  bool due_ = false;        ///< whether this step begins one
  std::vector<Radio> radios_;
  std::vector<Link> links_;
  std::optional<Cycle> unsent_;
  std::string anchors_table_;
  std::map<gz::sim::Entity, std::uint64_t> cycles_without_fix_;
};

class RangeSensor : public gz::sim::System,
                    public gz::sim::ISystemConfigure,
                    public gz::sim::ISystemPreUpdate,
                    public gz::sim::ISystemPostUpdate,
                    public gz::sim::ISystemReset {
 public:
  void Configure(const gz::sim::Entity& entity, const std::shared_ptr<const sdf::Element>& plugin,
                 gz::sim::EntityComponentManager& ecm, gz::sim::EventManager& events) override {
    guard([&] {
      if (entity != gz::sim::worldEntity(ecm))
        throw std::invalid_argument("its <plugin> belongs directly in <world>, where one serves all models");
      ranging_ = std::make_unique<Ranging>(read_settings(*plugin), events);
    });
  }

  void PreUpdate(const gz::sim::UpdateInfo& info, gz::sim::EntityComponentManager& ecm) override {
    if (ranging_) guard([&] { ranging_->before_step(info, ecm); });
  }

  void PostUpdate(const gz::sim::UpdateInfo& info, const gz::sim::EntityComponentManager& ecm) override {
    if (ranging_) guard([&] { ranging_->after_step(info, ecm); });
  }

  void Reset(const gz::sim::UpdateInfo& /*info*/, gz::sim::EntityComponentManager& /*ecm*/) override {
    if (ranging_) ranging_->reset();
  }

 private:
  /// An exception would end the whole simulation. No ranges are better than ones that ignore a setting.
  template <class Action>
  void guard(const Action& action) {
    try {
      action();
    } catch (const std::exception& error) {
      gzerr << "The range sensor is off: " + std::string(error.what()) + ".\n";
      ranging_.reset();
    }
  }

  std::unique_ptr<Ranging> ranging_;
};

}  // namespace rangeguard::gazebo

GZ_ADD_PLUGIN(rangeguard::gazebo::RangeSensor, gz::sim::System, gz::sim::ISystemConfigure,
              gz::sim::ISystemPreUpdate, gz::sim::ISystemPostUpdate, gz::sim::ISystemReset)
