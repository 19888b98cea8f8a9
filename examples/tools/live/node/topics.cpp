#include "live/node/topics.hpp"

#include <fmt/core.h>

#include <cctype>
#include <charconv>
#include <string_view>

#include "logs/topics/names.hpp"

namespace rangeguard::tools {
namespace {

constexpr std::string_view escape_mark = "_0x";

bool is_escape_at(const std::string& text, std::size_t place) {
  return text.compare(place, escape_mark.size(), escape_mark) == 0;
}

/// A token that `topic_token` would not have made is someone else's, and is taken as it stands.
std::string name_in(const std::string& token) {
  constexpr std::size_t escape_size = escape_mark.size() + 2;
  std::string name;
  for (std::size_t place = 0; place < token.size();) {
    if (is_escape_at(token, place) && place + escape_size <= token.size()) {
      unsigned char byte = 0;
      std::from_chars(&token[place + escape_mark.size()], &token[place + escape_size], byte, 16);
      name += static_cast<char>(byte);
      place += escape_size;
    } else {
      name += token[place++];
    }
  }
  return topic_token(name) == token ? name : token;
}

}  // namespace

std::string topic_token(const std::string& name) {
  std::string token;
  for (std::size_t place = 0; place < name.size(); ++place) {
    const auto byte = static_cast<unsigned char>(name[place]);
    if (std::isalnum(byte) != 0 || (byte == '_' && !is_escape_at(name, place))) {
      token += name[place];
    } else {
      token += fmt::format("{}{:02x}", escape_mark, byte);
    }
  }
  return token;
}

Topics::Topics(const TopicFlags& patterns)
    : pose_(TopicPattern::with_any_of(patterns.pose, {"robot"})),
      range_(TopicPattern::with_any_of(patterns.range, {"from", "to"})) {}

std::string Topics::pose(const std::string& robot) const {
  return pose_.topic({topic_token(robot)});
}

std::string Topics::range(const std::string& from, const std::string& to) const {
  return range_.topic({topic_token(from), topic_token(to)});
}

std::vector<Channel> Topics::channels(const std::string& topic) const {
  std::vector<Channel> found;
  if (const auto names = names_in_topic(pose_, topic))
    found.push_back({MessageKind::pose, name_in(names->front())});
  if (const auto names = names_in_topic(range_, topic))
    found.push_back({MessageKind::range, name_in(names->front()), name_in(names->back())});
  return found;
}

TopicFlags publishable(TopicFlags patterns) {
  const Topics topics(patterns);
  if (topics.pose("a") == topics.pose("b")) patterns.pose = TopicFlags().pose;
  const std::string link = topics.range("a", "a");
  if (link == topics.range("a", "b") || link == topics.range("b", "a")) patterns.range = TopicFlags().range;
  return patterns;
}

}  // namespace rangeguard::tools
