#pragma once

#include <string>
#include <vector>

namespace rangeguard::tools {

struct NamedPath {
  std::string path;
  std::vector<std::string> names;  ///< one for each of `fields`; empty where the pattern lacks it
};

/// The files that a path such as "{robot}/pose.csv" stands for, in natural order. A path without such a name
/// in braces stands for itself. Throws std::runtime_error if no file matches.
std::vector<NamedPath> expand_path(const std::string& pattern, const std::vector<std::string>& fields);

}  // namespace rangeguard::tools
