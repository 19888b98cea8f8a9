// What a user may say about the fields of a table or a message, in any program.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "common/command_line.hpp"
#include "logs/rows/named_sample.hpp"
#include "logs/rows/units.hpp"

namespace rangeguard::tools {

struct FieldFlags {
  std::string position_fields, range_fields;  ///< such as "from=id,to=nodes[].id,range=nodes[].dis"
  std::vector<std::string> messages;          ///< folders of message definitions
  std::string time_unit, position_unit, range_unit, angle_unit;
};

/// --position-fields, --range-fields, --messages, and the four unit flags.
void add_field_flags(CommandLine& line, FieldFlags& flags);

/// All that is known of a source's rows apart from their shape.
struct MatchOptions {
  /// Throws std::invalid_argument if the subject's map of fields is malformed, or has an unknown role.
  MatchOptions(Subject of, const FieldFlags& flags);

  struct Choice {
    std::string role;
    std::string field;  ///< or ":text" for a constant, or "[]" for an element's number
  };

  Subject subject;
  std::vector<Choice> choices;
  /// From a topic or a path: the robot, or from and to. They yield to choices, and win over fields.
  std::vector<std::string> names;
  std::string default_name;  ///< for the first robot, if nothing else names it
  bool needs_time = false;   ///< set where rows have no time of arrival
  std::optional<Unit> time_unit, length_unit, angle_unit;

  /// The flag that gives this subject's choices, if it has one.
  std::string flag() const;
};

}  // namespace rangeguard::tools
