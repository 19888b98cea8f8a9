#include "live/node/inputs.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "live/sources/mavlink_source.hpp"
#include "live/sources/row_source.hpp"

namespace rangeguard::tools {

std::string add_inputs(Feed& feed, const NodeFlags& flags, const Participant& participant,
                       const TopicSource::Chooser& choose, std::vector<MessageKind> awaited,
                       const std::string& robot, Warnings& warnings) {
  std::vector<std::string> places;
  if (!flags.mavlink.empty()) {
    auto source = std::make_unique<MavlinkSource>(flags.mavlink);
    places.push_back("MAVLink on UDP " + source->address());
    say("Listening for " + places.back());
    feed.add(std::move(source), {MessageKind::pose});
  }
  if (!flags.ranges.empty()) {
    MatchOptions options(Subject::range, flags.fields);
    options.default_name = robot;
    feed.add(std::make_unique<RowSource>(flags.ranges, flags.baud, options, warnings), {MessageKind::range});
    places.push_back("ranges from " + (flags.ranges == "-" ? "standard input" : flags.ranges));
  }
  if (places.size() < 2) places.push_back("DDS domain " + std::to_string(participant.settings().domain));

  const auto comes_otherwise = [&flags](MessageKind kind) {
    return (kind == MessageKind::pose && !flags.mavlink.empty()) ||
           (kind == MessageKind::range && !flags.ranges.empty());
  };
  const auto choose_the_rest = [choose, comes_otherwise](const std::string& topic) {
    std::vector<Channel> channels;
    for (const Channel& channel : choose(topic)) {
      if (!comes_otherwise(channel.kind)) channels.push_back(channel);
    }
    return channels;
  };
  awaited.erase(std::remove_if(awaited.begin(), awaited.end(), comes_otherwise), awaited.end());
  feed.add(std::make_unique<TopicSource>(participant, choose_the_rest, flags.topics,
                                         TopicReading{flags.fields, robot}, warnings),
           awaited);
  return listed(places);
}

}  // namespace rangeguard::tools
