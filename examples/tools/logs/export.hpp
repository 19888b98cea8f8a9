#pragma once

#include <iosfwd>
#include <string>

#include "logs/log.hpp"

namespace rangeguard::tools {

/// Writes what the files hold, before any check, as positions.csv and ranges.csv (and bearings.csv, tdoa.csv
/// and angles.csv) in a folder. Says on `summary` what it wrote and what it left out. Throws
/// std::runtime_error if the input cannot be read, and then replaces no file.
void export_log(const LogFlags& flags, const std::string& folder, std::ostream& summary);

}  // namespace rangeguard::tools
