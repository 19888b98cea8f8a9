#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>

#include "common/samples.hpp"
#include "logs/rows/values.hpp"

namespace rangeguard::tools {

inline constexpr Point nowhere = {no_number, no_number, no_number};

/// What an altitude counts from.
enum class HeightDatum : std::uint8_t { unknown, sea_level, ellipsoid };

/// A sample as its source has it: in SI units, but with robots by name, and not yet in a local frame.
struct NamedSample {
  SampleKind kind = SampleKind::position;
  double time = 0;        ///< NaN if it has none
  bool stamped = true;    ///< false if `time` is when the row arrived
  bool geodetic = false;  ///< `value` is latitude and longitude in degrees, and altitude
  /// Empty where the row has none; they stand until the next row. A range's third is the radio of its first.
  std::array<std::string_view, 3> robots;
  Point value{};  ///< NaN where the row has nothing, or says that it has no reading
  Accuracy accuracy{};
  Rotation attitude{1, 0, 0, 0};
  std::uint64_t place = 0;  ///< its line, or its number among the messages

  double delay = 0;  ///< s from `time` until a telemetry link delivered it, where that is known
  HeightDatum datum = HeightDatum::unknown;
  double geoid_height = no_number;  ///< m of sea level above the ellipsoid, if the receiver says
  bool has_own_origin = false;      ///< it is a PX4 local position
  Point origin = nowhere;  ///< of that: latitude, longitude and height above sea level, once it has one

  void drop_height() {
    value[2] = no_number;
    accuracy.vertical = std::numeric_limits<double>::infinity();
  }
};

inline NamedSample geodetic_fix(std::string_view robot, double time, const Point& place, HeightDatum datum,
                                const Accuracy& accuracy) {
  NamedSample fix = {SampleKind::position, time, true, true, {robot}, place, accuracy};
  fix.datum = datum;
  if (std::isnan(place[2])) fix.drop_height();
  if (std::isinf(accuracy.horizontal)) fix.value = nowhere;
  return fix;
}

inline NamedSample attitude_sample(std::string_view robot, double time, const Rotation& turn) {
  return {SampleKind::attitude, time, true, false, {robot}, {}, {}, turn};
}

inline constexpr std::array<SampleKind, 4> measurement_kinds = {SampleKind::range, SampleKind::bearing,
                                                                SampleKind::tdoa, SampleKind::angle};

constexpr bool is_measurement(SampleKind kind) {
  return kind != SampleKind::position && kind != SampleKind::attitude;
}

constexpr std::size_t robots_in(SampleKind kind) {
  if (!is_measurement(kind)) return 1;
  return kind == SampleKind::range || kind == SampleKind::bearing ? 2 : 3;
}

constexpr bool is_vector(SampleKind kind) {
  return kind == SampleKind::position || kind == SampleKind::bearing;
}

inline bool has_time_and_names(const NamedSample& row) {
  const auto names = row.robots.begin();
  return std::isfinite(row.time) &&
         std::none_of(names, names + robots_in(row.kind), [](std::string_view name) { return name.empty(); });
}

/// What a table or a topic holds.
enum class Subject : std::uint8_t { position, range, bearing, tdoa, angle, attitude, anchor, radio };

constexpr Subject subject_of(SampleKind kind) {
  return static_cast<Subject>(kind);
}

inline std::string plural(Subject subject) {
  constexpr std::array<const char*, 8> words = {"positions", "ranges",    "bearings", "differences",
                                                "angles",    "attitudes", "anchors",  "radios"};
  return words[static_cast<std::size_t>(subject)];
}

inline std::string plural(SampleKind kind) {
  return plural(subject_of(kind));
}

}  // namespace rangeguard::tools
