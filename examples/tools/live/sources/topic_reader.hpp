// Turns one topic's CDR into messages, by replay's decoder and matcher.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "live/dds/inbox.hpp"
#include "live/node/topics.hpp"
#include "logs/autopilot/sender_clock.hpp"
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
  bool decode(const MessageDecoder& decoder, const Parcel& parcel);
  void carry_stamp(Message& message);

  MessageKind kind_;
  std::optional<MessageDecoder> decoder_;  // these two are absent on the agents' topic
  std::optional<Matcher> matcher_;
  Row row_;
  std::uint64_t fitting_ = 0, misfits_ = 0;
  bool told_of_misfits_ = false;
  std::vector<std::string> warnings_;
  SenderClock vehicle_clock_;
  bool synchronized_ = false;
};

}  // namespace rangeguard::tools
