// Between robots' names and their topics.
#pragma once

#include <string>
#include <vector>

#include "common/flags.hpp"
#include "common/topic_pattern.hpp"
#include "live/dds/message.hpp"

namespace rangeguard::tools {

/// What a topic carries, as its name tells. A name is empty where it is left to each message.
struct Channel {
  MessageKind kind = MessageKind::pose;
  std::string robot{};
  std::string other{};
};

/// A log may call a robot anything, but a topic holds only letters, digits and underscores. Any other byte
/// of a name travels as `_0x` and two hexadecimal digits.
std::string topic_token(const std::string& name);

class Topics {
 public:
  explicit Topics(const TopicFlags& patterns);

  std::string pose(const std::string& robot) const;
  std::string range(const std::string& from, const std::string& to) const;

  /// One for each pattern that the topic fits.
  std::vector<Channel> channels(const std::string& topic) const;

 private:
  TopicPattern pose_;
  TopicPattern range_;
};

/// The patterns for poses and ranges whose messages name no robot. One that lacks a name gives way to the
/// default.
TopicFlags publishable(TopicFlags patterns);

}  // namespace rangeguard::tools
