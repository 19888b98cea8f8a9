#pragma once

#include <string>
#include <vector>

#include "logs/remarks.hpp"

namespace rangeguard::tools {

/// The files of a bag, in the order that they were written. `path` is its folder, its metadata.yaml or one
/// file. Warns of a file that is listed but missing, or that is left out. Throws std::runtime_error if there
/// is none.
std::vector<std::string> find_bag_files(const std::string& path, LogRemarks& remarks);

}  // namespace rangeguard::tools
