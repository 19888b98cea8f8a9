// Messages as GNSS and UWB drivers send them, for the robots of `formation`.
#pragma once

#include <map>
#include <string>

#include "live/ros_cdr.hpp"

namespace rangeguard::testing {

inline const std::map<std::string, Position> formation = {
    {"a", {0, 0, 0}},  {"b", {8, 1, 0}}, {"c", {11, 7, 0}}, {"d", {6, 12, 0}},
    {"e", {-2, 9, 0}}, {"f", {4, 5, 0}}, {"g", {-5, 3, 0}}};

inline double distance_between(const Position& a, const Position& b) {
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/// Robot d reports itself 3 m east of where it is.
inline Position reported_position(const std::string& robot) {
  const auto [east, north, up] = formation.at(robot);
  return {east + (robot == "d" ? 3 : 0), north, up};
}

// m at 45 degrees north on WGS 84.
inline constexpr double degree_north = 111131.75;
inline constexpr double degree_east = 78846.81;

/// Latitude, longitude and altitude.
inline Position on_earth(const Position& at) {
  return {45 + at[1] / degree_north, 7 + at[0] / degree_east, 200 + at[2]};
}

inline Payload encode_fix(double stamp, const Position& at, double sigma = 0.05, std::int8_t status = 0) {
  const double variance = sigma * sigma;
  return encode(Cdr::LITTLE_ENDIANNESS, stamp, status, std::uint16_t{1}, on_earth(at),
                std::array<double, 9>{variance, 0, 0, 0, variance, 0, 0, 0, variance}, std::uint8_t{2});
}

struct Fix {
  Position place;
  std::array<double, 9> covariance;
};

inline Fix decode_fix(Payload payload) {
  Decoder decoder(payload);
  decoder.next<std::int8_t>();
  decoder.next<std::uint16_t>();
  return {decoder.next<Position>(), decoder.next<std::array<double, 9>>()};
}

/// On the level, from a latitude and longitude to a point of the formation's frame.
inline double metres_apart(const Position& place, const Position& at) {
  return std::hypot((place[1] - 7) * degree_east - at[0], (place[0] - 45) * degree_north - at[1]);
}

/// A driver's own type: all neighbours in one message, with no stamp.
inline constexpr const char* neighbours_type = "uwb_driver::msg::dds_::Neighbours_";
inline constexpr const char* neighbours_fields = "from=tag,to=heard[].tag,range=heard[].dis";
inline const std::map<std::string, std::string> neighbours_definitions = {
    {"uwb_driver/msg/Neighbours.msg", "string tag\nNeighbour[] heard\n"},
    {"uwb_driver/msg/Neighbour.msg", "string tag\nint8 rssi  # dBm\nfloat32 dis\n"}};

/// `step` varies the noise. `prefix` turns a robot's name into its radio's.
inline Payload encode_neighbours(const std::string& robot, int step, const std::string& prefix = "") {
  return serialized(Cdr::LITTLE_ENDIANNESS, [&](Cdr& cdr) {
    cdr << prefix + robot << static_cast<std::uint32_t>(formation.size() - 1);
    for (const auto& [other, place] : formation) {
      const double noise = 0.05 * std::sin(2.4 * (step + 7 * robot[0] + 3 * other[0]));
      const auto metres = static_cast<float>(distance_between(formation.at(robot), place) + noise);
      if (other != robot) cdr << prefix + other << std::int8_t{-80} << metres;
    }
  });
}

}  // namespace rangeguard::testing
