#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace rangeguard {

/// What a monitor needs to know about its swarm, in SI units. Most users set only the first three.
struct Options {
  double position_sigma = 0.1;  ///< m, per axis, of an honest robot's own estimate
  double range_sigma = 0.1;     ///< m
  double alert_limit = 1.0;     ///< m; a smaller position error is not worth an alarm

  double bearing_sigma = 0.01;  ///< rad, per axis across the line of sight
  double tdoa_sigma = 0.1;      ///< m
  double angle_sigma = 0.01;    ///< rad

  double persistence = 0.5;  ///< s that an error must last to raise an alarm, or be gone to clear it
  double max_age = 3.0;      ///< s by which the next sample may be overdue before the last one is stale
  double forget_after =
      10.0;  ///< s without a position or a measurement after which a robot leaves the report

  /// Caps the work of one update: how many lost robots it may search for. The rest wait, unverified.
  /// Zero means no cap.
  std::size_t max_searches = 0;

  double vertical_sigma = 0;  ///< m, of an honest robot's height; zero means as `position_sigma`

  /// The chance that one epoch clears a robot whose error is just at the alert limit.
  double integrity_risk = 0.01;
};

namespace detail {

/// The limits keep squares and their inverses finite in float. NaN fails both comparisons.
inline void require_positive(double value, const char* name) {
  if (!(value >= 1e-9 && value <= 1e9)) {
    throw std::invalid_argument(std::string(name) + " must be a number between 1e-9 and 1e9");
  }
}

}  // namespace detail

/// Throws std::invalid_argument, naming the field, unless every option is usable.
inline void validate(const Options& options) {
  detail::require_positive(options.position_sigma, "position_sigma");
  detail::require_positive(options.range_sigma, "range_sigma");
  detail::require_positive(options.alert_limit, "alert_limit");
  detail::require_positive(options.bearing_sigma, "bearing_sigma");
  detail::require_positive(options.tdoa_sigma, "tdoa_sigma");
  detail::require_positive(options.angle_sigma, "angle_sigma");
  if (options.persistence != 0) detail::require_positive(options.persistence, "persistence, unless zero,");
  detail::require_positive(options.max_age, "max_age");
  detail::require_positive(options.forget_after, "forget_after");
  if (!(options.integrity_risk >= 1e-12 && options.integrity_risk < 0.5))
    throw std::invalid_argument("integrity_risk must be a number from 1e-12 to under 0.5");
  if (options.vertical_sigma != 0) {
    detail::require_positive(options.vertical_sigma, "vertical_sigma, unless zero,");
  }
}

}  // namespace rangeguard
