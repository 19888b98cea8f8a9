// Turns one topic's CDR into messages, by replay's decoder and matcher.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "live/dds/inbox.hpp"
#include "live/node/topics.hpp"
#include "logs/ros/decoder.hpp"
#include "logs/rows/matcher.hpp"

namespace rangeguard::tools {

/// How fields become samples.
struct TopicReading {
  FieldFlags fields;
  std::string default_robot{};  ///< for messages that neither their topic nor a field gives to one
};

class TopicReader {
 public:
  /// Throws std::runtime_error, with what to do, if the type has no definition or its fields no clear roles.
  TopicReader(const Channel& channel, const std::string& type, const Definitions& definitions,
              const TopicReading& reading);

  /// Appends the parcel's messages. False if it is malformed.
  bool read(const Parcel& parcel, std::vector<Message>& messages);
  std::vector<std::string> take_warnings();

 private:
  MessageKind kind_;
  std::optional<MessageDecoder> decoder_;  // these two are absent on the agents' topic
  std::optional<Matcher> matcher_;
  Row row_;
};

}  // namespace rangeguard::tools
