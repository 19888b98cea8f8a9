// What a world's SDF may say to the range sensor.
#pragma once

#include <cstdint>
#include <gz/math/Vector3.hh>
#include <optional>
#include <sdf/Element.hh>
#include <string>
#include <vector>

#include "common/flags.hpp"
#include "live/node/flags.hpp"

namespace rangeguard::gazebo {

/// Names with the shell's wildcards, such as "x500_*".
struct NamePatterns {
  bool fit(const std::string& name) const;

  std::vector<std::string> patterns;
};

/// What sets some radios apart from the rest.
struct RadioSettings {
  NamePatterns models;
  std::optional<double> bias;                ///< m
  std::optional<gz::math::Vector3d> offset;  ///< m, in the model's frame
};

/// What becomes of a reading through an obstacle.
struct WallSettings {
  double excess = 0.5;  ///< m by which it is long, on average
  double loss = 0.5;    ///< share that is lost
};

/// What a robot reports as its position: its NavSat sensor's fix, its true pose with noise, or nothing.
enum class Positions : std::uint8_t { fix, pose, none };

struct Settings {
  NamePatterns models;
  double rate = 10;       ///< Hz
  double reach = 100;     ///< m
  double sigma = 0.1;     ///< m
  double loss = 0;        ///< share of the readings
  double bias_sigma = 0;  ///< m, from one radio to the next
  gz::math::Vector3d offset;
  std::uint64_t seed = 1;
  std::vector<RadioSettings> radios;
  std::optional<WallSettings> walls;
  std::string topic = "/ranges";  ///< Gazebo's own

  Positions positions = Positions::fix;
  double position_sigma = 0.1;  ///< m
  std::string anchors_file;
  tools::TopicFlags ros_topics;
  tools::NetworkFlags network;

  NamePatterns twins;
  std::string twin_topic = "/mocap/{robot}/pose";
};

/// Throws std::invalid_argument, naming the element, for whatever it does not know or cannot use.
Settings read_settings(const sdf::Element& plugin);

}  // namespace rangeguard::gazebo
