// Serialized ROS messages of any type, as rows.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "logs/ros/definitions.hpp"
#include "logs/rows/binary.hpp"
#include "logs/rows/row.hpp"

namespace rangeguard::tools {

enum class Serialization : std::uint8_t {
  cdr,  ///< ROS 2: four bytes of encapsulation, then plain CDR, version 1 or 2, in either byte order
  ros1
};

class MessageDecoder {
 public:
  /// `type` is in any spelling that `short_type_name` takes. Throws std::runtime_error if a definition is
  /// missing, malformed or past a limit.
  MessageDecoder(const std::string& type, const Definitions& definitions,
                 Serialization serialization = Serialization::cdr);

  /// A short fixed array of numbers has a field for each element, as in "pose.covariance[7]".
  const Shape& shape() const { return shape_; }

  /// Leaves the other fields empty, and passes over their arrays. `Matcher::used_fields` gives the marks.
  void keep_only(std::vector<bool> fields) { kept_ = std::move(fields); }

  /// False if the message does not fit the definition, or has an array past the limit. Text in the row points
  /// into `bytes`.
  bool decode(std::string_view bytes, Row& row) const;

 private:
  struct Part {
    enum class Kind : std::uint8_t { number, text, record };

    Kind kind = Kind::record;
    NumberType number;
    bool is_bool = false;
    bool is_array = false;
    std::optional<std::size_t> length;
    std::size_t field = 0;  ///< in the shape
    bool spread = false;    ///< its elements have the fields from that one on
    std::vector<Part> parts;
  };
  class Walk;

  Part plan(const FieldDefinition& field, const std::string& path, const Definitions& definitions,
            std::size_t depth);

  Serialization serialization_;
  Shape shape_;
  std::size_t planned_ = 0;
  std::map<std::string, MessageDefinition> types_;
  Part message_;
  std::vector<bool> kept_;
  bool is_standard_ = false;
};

/// What to tell of messages that `decode` keeps turning down. It continues "The messages of TOPIC ".
std::string misfit_advice(const std::string& type);

}  // namespace rangeguard::tools
