#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace rangeguard::tools {

/// Topics that seem to be one for each robot or link.
struct TopicFamily {
  std::vector<std::string> parts;  ///< the text before, between and after the names
  std::vector<std::string> topics;

  std::size_t names() const { return parts.size() - 1; }
  /// Such as "/uav{robot}/pose". Names beyond `fields` are left as "{}".
  std::string pattern(const std::vector<std::string>& fields) const;
};

/// Groups topics that differ only in their numbers, or else in their first namespace and wherever those
/// recur.
std::vector<TopicFamily> find_families(const std::vector<std::string>& topics);

}  // namespace rangeguard::tools
