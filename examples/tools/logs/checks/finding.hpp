#pragma once

#include <string>
#include <vector>

namespace rangeguard::tools {

/// A likely mistake in a log, with its cure.
struct Finding {
  std::string text;
  bool fatal = false;         ///< verdicts on such a log would be wrong, or empty
  bool mends = false;         ///< the cure was tried, and it makes the measurements fit
  double position_sigma = 0;  ///< m, level, that no position of such a log can be better than
};

using Findings = std::vector<Finding>;

}  // namespace rangeguard::tools
