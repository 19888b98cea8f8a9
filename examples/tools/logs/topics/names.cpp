#include "logs/topics/names.hpp"

#include <algorithm>

#include "logs/rows/units.hpp"
#include "logs/rows/values.hpp"

namespace rangeguard::tools {

std::string with_px4_namespace(const std::string& topic) {
  return topic.rfind("/fmu/", 0) == 0 ? "/px4_0" + topic : topic;
}

std::optional<std::vector<std::string>> names_in_topic(const TopicPattern& pattern,
                                                       const std::string& topic) {
  const auto names = pattern.match(topic);
  return names ? names : pattern.match(with_px4_namespace(topic));
}

bool is_setpoint(std::string_view topic, std::string_view type) {
  std::string words = lower_case(topic);
  std::replace(words.begin(), words.end(), '_', '/');
  for (std::string_view rest = words; !rest.empty();) {
    if (is_among(
            take_item(rest, '/'),
            "setpoint setpoints goal waypoint waypoints cmd command desired initialpose clicked home origin"))
      return true;
  }
  const std::string kind = lower_case(type);
  const auto has = [&](const char* part) { return kind.find(part) != std::string::npos; };
  return has("setpoint") || has("positiontarget") || has("positioncommand") || has("homeposition");
}

}  // namespace rangeguard::tools
