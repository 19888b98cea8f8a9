#include "logs/ros/decoder.hpp"

#include <algorithm>
#include <stdexcept>

#include "common/text.hpp"
#include "logs/limits.hpp"
#include "logs/rows/units.hpp"

namespace rangeguard::tools {
namespace {

std::optional<NumberType> ros_number_type(std::string_view type, Serialization serialization) {
  using Kind = NumberType::Kind;
  if (type == "byte" && serialization == Serialization::ros1) return NumberType{Kind::whole, 1};
  if (is_among(type, "bool byte char")) return NumberType{Kind::natural, 1};
  if (is_among(type, "float32 float64")) return NumberType{Kind::real, type == "float32" ? 4U : 8U};
  return integer_type(type);
}

}  // namespace

/// One message being read (OMG DDS-XTypes 1.3, sections 7.4.3 and 7.6.3.1.2).
class MessageDecoder::Walk {
 public:
  Walk(const MessageDecoder& decoder, std::string_view bytes, Row& row)
      : decoder_(decoder), row_(row), is_cdr_(decoder.serialization_ == Serialization::cdr), bytes_(bytes) {
    if (is_cdr_) {
      const std::uint64_t encapsulation = unsigned_in(bytes_.take(4).substr(0, 2), false);
      little_endian_ = encapsulation % 2 == 1;
      second_version_ = encapsulation / 2 == 3;
      sound_ = encapsulation < 2 || second_version_;
      widest_alignment_ = second_version_ ? 4 : 8;
    }
    size_ = bytes_.rest().size();
  }

  bool sound() const { return sound_ && bytes_.sound(); }

  /// Whether nothing is left but CDR's padding to a multiple of four bytes.
  bool at_end() const {
    return bytes_.rest().empty() || (is_cdr_ && bytes_.rest().size() < 4 && size_ % 4 == 0);
  }

  void read(const Part& part) {
    if (!part.is_array) return read_one(part, part.field);
    if (second_version_ && part.kind != Part::Kind::number) count();  // the array's size in bytes
    const std::uint64_t length = part.length ? *part.length : count();
    if (part.kind == Part::Kind::number && !part.spread && !decoder_.kept_[part.field]) {
      constexpr std::uint64_t beyond_any_message = std::uint64_t{1} << 40;
      if (length > 0) take(std::min(length, beyond_any_message) * part.number.width, part.number.width);
      return;
    }
    sound_ = sound_ && length <= limits::array_elements;
    for (std::size_t i = 0; i < length && sound(); ++i) read_one(part, part.field + (part.spread ? i : 0));
  }

 private:
  void read_one(const Part& part, std::size_t field) {
    sound_ = sound_ && ++values_ <= limits::message_values;
    if (part.kind == Part::Kind::record) {
      if (part.parts.empty() && is_cdr_) take(1, 1);  // ROS 2 gives an empty type one byte
      for (auto inner = part.parts.begin(); inner != part.parts.end() && sound(); ++inner) read(*inner);
      return;
    }
    const bool is_text = part.kind == Part::Kind::text;
    const std::string_view bytes = is_text ? take(count(), 1) : take(part.number.width, part.number.width);
    // Any other byte shows a definition whose fields lie elsewhere than the message's.
    if (part.is_bool && is_cdr_ && unsigned_in(bytes) > 1) sound_ = false;
    if (!decoder_.kept_[field] || !sound()) return;
    row_.cells[field].push_back(is_text ? Cell(bytes.substr(0, bytes.find('\0')))
                                        : part.number.read(bytes, little_endian_));
  }

  std::uint64_t count() { return unsigned_in(take(4, 4), little_endian_); }

  std::string_view take(std::uint64_t count, std::size_t alignment) {
    alignment = std::min(alignment, widest_alignment_);
    bytes_.take((alignment - (size_ - bytes_.rest().size()) % alignment) % alignment);
    return bytes_.take(count);
  }

  const MessageDecoder& decoder_;
  Row& row_;
  bool is_cdr_;
  ByteCursor bytes_;
  std::size_t size_ = 0;
  std::size_t widest_alignment_ = 1;
  std::size_t values_ = 0;
  bool little_endian_ = true;
  bool second_version_ = false;
  bool sound_ = true;
};

MessageDecoder::MessageDecoder(const std::string& type, const Definitions& definitions,
                               Serialization serialization)
    : serialization_(serialization), shape_{short_type_name(type), {}} {
  types_["time"] = parse_definition("uint32 sec\nuint32 nanosec", "");  // built into ROS 1
  types_["duration"] = parse_definition("int32 sec\nint32 nanosec", "");
  message_ = plan({shape_.type, "", false, std::nullopt}, "", definitions, 0);
  types_.clear();
  is_standard_ = standard_definition(shape_.type).has_value();
  kept_.assign(shape_.fields.size(), true);
}

MessageDecoder::Part MessageDecoder::plan(const FieldDefinition& field, const std::string& path,
                                          const Definitions& definitions, std::size_t depth) {
  const auto refuse = [&](const std::string& cause) { throw std::runtime_error(quote(shape_.type) + cause); };
  if (depth > limits::nesting) refuse(" nests deeper than the limit of " + counted(limits::nesting, "level"));
  if (std::max(++planned_, shape_.fields.size()) > limits::message_fields)
    refuse(" has more than the limit of " + counted(limits::message_fields, "field"));
  if (field.type == "wstring") refuse(" holds a wstring, whose encoding differs between DDS vendors");
  Part part;
  part.is_array = field.is_array;
  part.length = field.length;
  part.field = shape_.fields.size();
  const std::string name = path + field.name;
  if (name.size() > limits::name_bytes) refuse(" has a field whose name is too long, " + quote(name));
  const std::optional<NumberType> number = ros_number_type(field.type, serialization_);
  if (number || field.type == "string") {
    constexpr std::size_t longest_spread = 36;  // a pose's covariance
    part.kind = number ? Part::Kind::number : Part::Kind::text;
    part.number = number.value_or(NumberType{});
    part.is_bool = field.type == "bool";
    part.spread = number && field.length && *field.length <= longest_spread;
    if (!part.spread) shape_.fields.push_back(field.is_array ? name + "[]" : name);
    for (std::size_t i = 0; part.spread && i < *field.length; ++i)
      shape_.fields.push_back(name + "[" + std::to_string(i) + "]");
    return part;
  }
  const std::string inner_path = depth == 0 ? "" : name + (field.is_array ? "[]." : ".");
  if (types_.count(field.type) == 0) types_[field.type] = definitions.find(field.type);
  for (const FieldDefinition& member : types_[field.type])
    part.parts.push_back(plan(member, inner_path, definitions, depth + 1));
  return part;
}

bool MessageDecoder::decode(std::string_view bytes, Row& row) const {
  row.reset(shape_.fields.size());
  Walk walk(*this, bytes, row);
  if (walk.sound()) walk.read(message_);
  // A standard type has only ever grown at its end, as Range did. Others, PX4's above all, change anywhere.
  return walk.sound() && (is_standard_ || walk.at_end());
}

std::string misfit_advice(const std::string& type) {
  return "do not fit their definition of " + printable(short_type_name(type)) +
         ", or hold an array past the limit, and are not used. Give --messages the definitions of the "
         "release "
         "that sent them; for px4_msgs, that is the branch that matches the firmware";
}

}  // namespace rangeguard::tools
