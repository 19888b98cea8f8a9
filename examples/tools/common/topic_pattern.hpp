#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rangeguard::tools {

/// A ROS topic name with robots' names left open, such as "/uwb/n_{from}/n_{to}/distance". A name is at least
/// one character, and never a slash. The leading slash of a pattern or a topic may be left out.
class TopicPattern {
 public:
  /// Throws std::invalid_argument unless the pattern holds each of `fields` once, in braces, and no other.
  TopicPattern(std::string_view pattern, const std::vector<std::string>& fields)
      : TopicPattern(pattern, fields, true) {}

  /// A pattern that may lack any of `fields`, or hold one twice. A name that it lacks is matched as empty.
  static TopicPattern with_any_of(std::string_view pattern, const std::vector<std::string>& fields) {
    return {pattern, fields, false};
  }

  static TopicPattern for_poses(std::string_view pattern) { return {pattern, {"robot"}}; }
  static TopicPattern for_ranges(std::string_view pattern) { return {pattern, {"from", "to"}}; }

  /// The names in a topic, in the order of `fields`, if it matches.
  std::optional<std::vector<std::string>> match(std::string_view topic) const;

  /// The topic of these names, with its leading slash.
  std::string topic(const std::vector<std::string>& names) const;

 private:
  struct Gap {
    std::size_t field;
    std::string text_after;
    bool repeated;
  };

  TopicPattern(std::string_view pattern, const std::vector<std::string>& fields, bool each_once);
  bool match_from(std::size_t gap, std::string_view rest, std::vector<std::string>& names) const;

  std::size_t field_count_;
  std::string prefix_;
  std::vector<Gap> gaps_;
};

}  // namespace rangeguard::tools
