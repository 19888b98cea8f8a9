// One flight of the study, for a closer look.
#pragma once

#include <string>

#include "simulation/field/campaign.hpp"

namespace rangeguard::tools::field {

/// Lines on what flew, what befell each body, and each run of wrong verdicts.
std::string flight_story(const World& world, const Score& score);

/// Writes the flight's logs, truth.csv, and replay's flags as `arguments`. Throws std::runtime_error if it
/// cannot.
void write_flight(const World& world, const Campaign& campaign, const std::string& folder);

}  // namespace rangeguard::tools::field
