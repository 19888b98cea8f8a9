#include "logs/topics/numbering.hpp"

#include <algorithm>
#include <vector>

namespace rangeguard::tools {
namespace {

/// The names that hold a number, by the last one without its leading zeros, as "px4_01" by "1".
std::map<std::string, std::vector<std::string>> by_number(const RobotNames& names) {
  constexpr const char* digits = "0123456789";
  std::map<std::string, std::vector<std::string>> numbered;
  for (RobotId id = 0; id < names.size(); ++id) {
    const std::string& name = names[id];
    const std::size_t last = name.find_last_of(digits);
    if (last == std::string::npos) continue;
    const std::size_t first = name.find_last_not_of(digits, last) + 1;
    const std::size_t start = std::min(name.find_first_not_of('0', first), last);
    numbered[name.substr(start, last + 1 - start)].push_back(name);
  }
  return numbered;
}

}  // namespace

Renaming match_by_number(const RobotNames& in_positions, const RobotNames& in_ranges) {
  std::size_t robots = 0;
  for (RobotId id = 0; id < in_positions.size(); ++id) {
    if (in_positions[id].empty()) continue;
    if (in_ranges.find(in_positions[id])) return {};
    ++robots;
  }
  const auto ranged = by_number(in_ranges);
  Renaming renaming;
  for (const auto& [number, names] : by_number(in_positions)) {
    const auto twin = ranged.find(number);
    if (twin == ranged.end()) continue;
    if (names.size() > 1 || twin->second.size() > 1) return {};
    renaming[names[0]] = twin->second[0];
  }
  return 2 * renaming.size() > robots ? renaming : Renaming();
}

}  // namespace rangeguard::tools
