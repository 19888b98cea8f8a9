#pragma once

#include <string>

#include "live/node/feed.hpp"
#include "live/node/flags.hpp"
#include "live/sources/topic_source.hpp"

namespace rangeguard::tools {

/// Gives the feed the sources that the flags name, and DDS topics for the rest. `robot` is an agent's own.
/// Returns where the input comes from, in words.
std::string add_inputs(Feed& feed, const NodeFlags& flags, const Participant& participant,
                       const TopicSource::Chooser& choose, std::vector<MessageKind> awaited,
                       const std::string& robot, Warnings& warnings);

}  // namespace rangeguard::tools
