// Brings tables that were read apart into the same terms: one frame, one datum, and one name for each robot.
#pragma once

#include "logs/inputs.hpp"

namespace rangeguard::tools {

/// Turns PX4's local positions into latitude and longitude, unless their frame is one that everything shares.
void reconcile_origins(Inputs& inputs);

/// Brings all heights to sea level, if their datums differ or the user gave the geoid's height. If that
/// cannot be done it warns, or under `refuse` throws std::runtime_error.
void reconcile_heights(double geoid_height, bool refuse, Inputs& inputs);

/// Names the ends of ranges as `RadioOwners` does.
void reconcile_radios(Inputs& inputs);

/// Gives the robots the names that they have in the ranges, if only their numbers agree.
void reconcile_numbers(Inputs& inputs);

}  // namespace rangeguard::tools
