#pragma once

#include <string>
#include <vector>

#include "logs/log.hpp"
#include "logs/table.hpp"

namespace rangeguard::tools {

/// The tables that the flags name.
struct Inputs {
  std::vector<Table> tables;  ///< those of positions first
  std::vector<std::string> files;
  std::vector<std::string> choices;  ///< made for the user, in words
};

/// Knows each file by its content. A file takes the place of its kind of topic in a bag. Under `whole`, there
/// must be positions and a kind of measurement. Throws std::runtime_error with the cause.
Inputs open_inputs(const LogFlags& flags, bool whole, LogRemarks& remarks);

}  // namespace rangeguard::tools
