// What a topic's name says beyond its pattern.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/topic_pattern.hpp"

namespace rangeguard::tools {

/// PX4 puts the topics of instance N under /px4_N, but those of instance 0 under no namespace. This is the
/// name that one of those would have had, and any other topic's own.
std::string with_px4_namespace(const std::string& topic);

/// The names in a topic, or else in it under PX4's missing namespace.
std::optional<std::vector<std::string>> names_in_topic(const TopicPattern& pattern, const std::string& topic);

/// Whether a topic says where a robot should be or has started, and not where it is.
bool is_setpoint(std::string_view topic, std::string_view type);

}  // namespace rangeguard::tools
