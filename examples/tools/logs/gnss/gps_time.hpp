#pragma once

#include <array>

namespace rangeguard::tools {

/// The reading of a clock that keeps GPS time, in seconds since it showed 1970.
constexpr double gps_clock(double week, double seconds_of_week) {
  constexpr double first_week = 315'964'800;  // 1980-01-06
  return first_week + week * 604'800 + seconds_of_week;
}

/// Unix time at such a reading. GPS time has no leap seconds, and so has run 18 s ahead of UTC since 2017.
constexpr double unix_time_at(double gps_reading) {
  // The Unix time after each leap second since 1999, when there had been 13.
  constexpr std::array<double, 5> leaps = {1'136'073'600, 1'230'768'000, 1'341'100'800, 1'435'708'800,
                                           1'483'228'800};
  double time = gps_reading - 13;
  for (const double leap : leaps) time -= time - 1 >= leap ? 1 : 0;
  return time;
}

}  // namespace rangeguard::tools
