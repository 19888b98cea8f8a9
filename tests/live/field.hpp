// Seven ground robots that speak through Fast DDS, as ROS 2 nodes on its default middleware do.
#pragma once

#include <set>
#include <string>

#include "live/dds/message.hpp"
#include "live/drivers.hpp"
#include "live/node/process.hpp"
#include "live/testbed.hpp"

namespace rangeguard::testing {

/// Robot d reports itself 3 m east of where it is. Robots a, b and c each send their pose in another way.
class Field {
 public:
  explicit Field(std::uint32_t domain) : peer(domain) {
    constexpr auto best_effort = FastDdsPeer::Reliability::best_effort;
    constexpr auto reliable = FastDdsPeer::Reliability::reliable;
    for (const auto& [robot, position] : formation) {
      const char* type = robot == "a" ? odometry_type : robot == "b" ? covariance_pose_type : pose_type;
      peer.advertise("rt/" + robot + "/pose", type, robot == "g" ? reliable : best_effort);
      for (const auto& [other, place] : formation) {
        if (other != robot) peer.advertise(range_topic(robot, other), range_type, best_effort);
      }
    }
    peer.subscribe("rt/diagnostics", diagnostics_type, reliable);
  }

  /// Calls `speak(robot)` for each robot at each step, in place of sending its usual messages.
  Field(std::uint32_t domain, std::function<void(const std::string&)> speak)
      : peer(domain), speak_(std::move(speak)) {
    peer.subscribe("rt/diagnostics", diagnostics_type, FastDdsPeer::Reliability::reliable);
  }

  /// Advertises the topic on first use.
  void send(const std::string& topic, const char* type, const Payload& payload) {
    if (advertised_.insert(topic).second) peer.advertise(topic, type, FastDdsPeer::Reliability::best_effort);
    peer.send(topic, payload);
  }

  /// Publishes at 10 Hz and gathers diagnostics until the condition holds.
  bool fly_until(const std::function<bool()>& condition) {
    return eventually([&] {
      const double now = tools::steady_seconds();
      if (now >= last_step_ + 0.1) {
        time += (now - last_step_) * time_speed;
        last_step_ = now;
        ++step;
        publish(time);
      }
      for (const Payload& payload : peer.take("rt/diagnostics")) {
        for (const auto& [name, status] : decode_diagnostics(payload)) heard[name] = status;
      }
      return condition();
    });
  }

  bool fly_for(double seconds) {
    return fly_until([end = tools::steady_seconds() + seconds] { return tools::steady_seconds() >= end; });
  }

  /// The first letter of each robot's last status from `program`: "hhhfhhh" is right.
  std::string verdicts(const std::string& program = "station") const {
    const std::string prefix = "rangeguard-" + program + ": ";
    std::string letters;
    for (const auto& [robot, position] : formation) {
      const auto status = heard.find(prefix + robot);
      letters += status == heard.end() ? '-' : status->second.message.at(0);
    }
    return letters;
  }

  static std::string range_topic(const std::string& from, const std::string& to) {
    return "rt/" + from + "/range/" + to;
  }

  FastDdsPeer peer;
  double time = 1700000000;
  double time_speed = 1;
  int step = 0;
  std::set<std::string> silent;
  std::map<std::string, double> clock_offsets;  ///< s added to the stamps of a robot's poses
  DiagnosticArray heard;                        ///< the latest under each name

 private:
  static Payload pose_of(const std::string& robot, double stamp, const Position& position) {
    constexpr std::array<double, 4> level{0, 0, 0, 1};
    constexpr std::array<double, 36> covariance{};
    if (robot == "a") {
      return encode(Cdr::LITTLE_ENDIANNESS, stamp, std::string("base_link"), position, level, covariance,
                    std::array<double, 6>{}, covariance);
    }
    if (robot == "b") return encode(Cdr::LITTLE_ENDIANNESS, stamp, position, level, covariance);
    return encode_pose(stamp, position, robot == "c" ? Cdr::BIG_ENDIANNESS : Cdr::LITTLE_ENDIANNESS);
  }

  void publish(double stamp) {
    for (const auto& [robot, position] : formation) {
      if (silent.count(robot) != 0) continue;
      if (speak_) {
        speak_(robot);
        continue;
      }
      peer.send("rt/" + robot + "/pose",
                pose_of(robot, stamp + clock_offsets[robot], reported_position(robot)));
      for (const auto& [other, place] : formation) {
        if (other == robot || silent.count(other) != 0) continue;
        const double noise = 0.05 * std::sin(++readings_ * 2.4);
        peer.send(range_topic(robot, other), encode_range(stamp, distance_between(position, place) + noise));
      }
    }
  }

  std::function<void(const std::string&)> speak_;
  std::set<std::string> advertised_;
  double last_step_ = tools::steady_seconds();
  int readings_ = 0;
};

}  // namespace rangeguard::testing
