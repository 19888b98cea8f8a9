// Which topics of a bag or an export hold the positions, and which the ranges.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "logs/inputs.hpp"
#include "logs/rows/row.hpp"

namespace rangeguard::tools {

struct TopicList {
  std::string source;   ///< printable
  std::string command;  ///< the flags that name the source, for a shell
  std::vector<std::string> names, types;
  /// Throws std::runtime_error if a topic cannot be decoded.
  std::function<Shape(std::size_t)> shape;
};

struct ChosenTopic {
  std::size_t topic;
  MatchOptions options;
};

/// The topics that the user's pattern matches. If the default pattern matches none, those of the one family
/// that can hold this kind, and `inputs` notes the choice. Throws std::runtime_error, with the topics or the
/// fields and a command to adapt, unless the kind is not `needed` and the user asked for nothing.
std::vector<ChosenTopic> choose_topics(const TopicList& list, SampleKind kind, const LogFlags& flags,
                                       bool needed, Inputs& inputs);

/// The user's pattern for a kind, or nothing if it is the default.
std::string given_pattern(const LogFlags& flags, SampleKind kind);

/// What a pattern for a kind may hold in braces.
std::vector<std::string> pattern_fields(SampleKind kind);

}  // namespace rangeguard::tools
