#pragma once

#include <string>
#include <vector>

#include "logs/log.hpp"
#include "logs/table.hpp"

namespace rangeguard::tools {

/// The tables that the flags name.
struct Inputs {
  std::vector<Table> tables;  ///< those of positions first
  NamedRig rig;               ///< in the same datum as the positions
  std::vector<std::string> files;
  std::vector<std::string> choices;  ///< made for the user, in words
  LogRemarks remarks;                ///< on what has been read already

  /// A refusal, and after it the choices and warnings that may be its cause.
  std::runtime_error with_context(const std::runtime_error& refusal) const;
};

/// Knows each file by its content. A file takes the place of its kind of topic in a bag. Under `whole`, there
/// must be positions and a kind of measurement. Throws std::runtime_error with the cause.
Inputs open_inputs(const LogFlags& flags, bool whole);

}  // namespace rangeguard::tools
