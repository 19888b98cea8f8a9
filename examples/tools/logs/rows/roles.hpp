// What a field can mean, and the names under which people and drivers give it.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "logs/rows/named_sample.hpp"
#include "logs/rows/row.hpp"
#include "logs/rows/units.hpp"

namespace rangeguard::tools {

// clang-format off
enum class Role : std::uint8_t {
  time, nanoseconds, recorded,
  name_0, name_1, name_2,
  value_0, value_1, value_2,
  sigma, vertical_sigma, variance_x, variance_y, variance_z, covariance_type,
  yaw, qx, qy, qz, qw,
  status, fix_type, valid, height_valid, shortest, longest,
  delay, radio, ellipsoid_height, origin_0, origin_1, origin_2, has_origin, has_origin_height,
  frame
};
// clang-format on
inline constexpr std::size_t role_count = static_cast<std::size_t>(Role::frame) + 1;

constexpr Role nth(Role first, std::size_t steps) {
  return static_cast<Role>(static_cast<std::size_t>(first) + steps);
}

/// Whose conventions a shape follows.
struct Dialect {
  bool message = false;    ///< only a header's stamp is its time; a radio's own clock is not
  bool rostopic = false;   ///< `rostopic echo -p`: nanoseconds, and "field." before each name
  bool autopilot = false;  ///< PX4 and MAVLink: microseconds, and axes north, east, down
  bool px4_topic = false;  ///< a message of those, whose `timestamp` is on its vehicle's clock
  bool raw_gps = false;    ///< PX4's receiver topic, where `lat` counts 1e-7 degrees and `alt` millimetres
  std::optional<std::size_t> recorded;  ///< the column in which an export says when a message was recorded
};

Dialect dialect_of(const Shape& shape);

struct RoleNames {
  Role role;
  std::string_view name;  ///< in --position-fields and --range-fields
  Quantity quantity;
  /// Lists of titles in lower case without punctuation, from the best to the loosest.
  std::array<std::string_view, 4> titles;
};

/// The roles that a subject has, in the order in which they pick their fields.
std::vector<RoleNames> roles_of(Subject subject, bool geodetic, const Dialect& dialect);

/// Whether a table is of no use without this role.
bool is_needed(Subject subject, Role role);

/// The plain header of a table, such as "time,from,to,range".
std::string plain_header(Subject subject);

}  // namespace rangeguard::tools
