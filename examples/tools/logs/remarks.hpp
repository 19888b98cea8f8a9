#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace rangeguard::tools {

/// What a user should hear about the data. Complete once the log has been read to its end.
struct LogRemarks {
  std::vector<std::string> warnings;
  std::map<std::string, std::uint64_t> set_aside;  ///< samples by cause

  /// Adds a warning, unless it is there already.
  void warn(const std::string& warning) {
    if (std::find(warnings.begin(), warnings.end(), warning) == warnings.end()) warnings.push_back(warning);
  }
};

}  // namespace rangeguard::tools
