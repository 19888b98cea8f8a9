// ROS message definitions, as .msg files and bags give them.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rangeguard::tools {

struct FieldDefinition {
  std::string type;  ///< built in, such as "float32", or "package/Name"
  std::string name;
  bool is_array = false;
  std::optional<std::size_t> length;  ///< of an array that has a fixed one
};

using MessageDefinition = std::vector<FieldDefinition>;

/// "package/Name" for that, for "package/msg/Name", and for DDS's "package::msg::dds_::Name_".
std::string short_type_name(std::string_view type);

/// The fields in the text of a .msg file. Throws std::runtime_error for a line that is malformed.
MessageDefinition parse_definition(std::string_view text, const std::string& type);

/// The text of a type that needs no file: the poses, fixes and ranges of the standard packages, and their
/// parts.
std::optional<std::string_view> standard_definition(std::string_view type);

/// Finds a type in what a bag says, else in the user's folders, else among the standard types, else in the
/// ROS workspaces that AMENT_PREFIX_PATH names.
class Definitions {
 public:
  /// Throws std::runtime_error if one of `folders` is none.
  explicit Definitions(std::vector<std::string> folders = {});

  /// These, and the text that a bag holds for `type`: its own definition, then each that it uses after a line
  /// of equals signs and "MSG: package/Name".
  Definitions with_bundle(const std::string& type, std::string_view text) const;

  /// From here on, the folders win over what a bag says.
  void prefer_folders() { prefers_folders_ = true; }

  /// Throws std::runtime_error, which names --messages, if there is none.
  MessageDefinition find(const std::string& type) const;

 private:
  std::vector<std::string> folders_;
  std::map<std::string, std::string> bundled_;
  bool prefers_folders_ = false;
};

}  // namespace rangeguard::tools
