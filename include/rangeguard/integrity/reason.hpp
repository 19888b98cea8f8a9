#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace rangeguard {

/// Why a verdict is not `healthy`. Agents send these numbers, so new ones go at the end.
enum class Reason : std::uint8_t {
  none,            ///< it is healthy
  position_error,  ///< measurements put it farther than the alert limit from its claim
  too_few_links,   ///< too few fresh measurements reach it from robots that are themselves located
  geometry,        ///< its links leave room for an error beyond the alert limit
  no_fix,          ///< it has stopped reporting a position
  stuck_radio,     ///< its radio repeats old readings
  contradiction,   ///< claims and measurements disagree, and it may be the one that is wrong
  low_accuracy,    ///< the accuracy that its receiver states is too poor for the alert limit
  near_limit,      ///< its error is too close to the alert limit to call, or has not lasted yet
  misfit,          ///< the whole swarm's ranges fit neither the stated noise nor a plausible scale
  no_majority,     ///< no consistent majority exists
  silent,          ///< a tally has not heard its agent lately
};

inline constexpr std::array<Reason, 12> all_reasons = {
    Reason::none,       Reason::position_error, Reason::too_few_links, Reason::geometry,
    Reason::no_fix,     Reason::stuck_radio,    Reason::contradiction, Reason::low_accuracy,
    Reason::near_limit, Reason::misfit,         Reason::no_majority,   Reason::silent};

/// The enumerator's own name, as the verdict files have it.
constexpr const char* to_string(Reason reason) {
  constexpr std::array<const char*, all_reasons.size()> names = {
      "none",          "position_error", "too_few_links", "geometry", "no_fix",      "stuck_radio",
      "contradiction", "low_accuracy",   "near_limit",    "misfit",   "no_majority", "silent"};
  return names[static_cast<std::size_t>(reason)];
}

}  // namespace rangeguard
