#pragma once

#include <string>
#include <vector>

#include "logs/log.hpp"
#include "logs/table.hpp"

namespace rangeguard::tools {

/// The positions and the ranges in `flags.bag`, less a kind that `flags` takes from a CSV file. Adds the
/// bag's files to `files`. Throws std::runtime_error, with a list of the bag's topics if none matches a
/// pattern.
std::vector<Table> bag_tables(const LogFlags& flags, std::vector<std::string>& files, LogRemarks& remarks);

}  // namespace rangeguard::tools
