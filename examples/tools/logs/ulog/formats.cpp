#include "logs/ulog/formats.hpp"

#include <charconv>
#include <stdexcept>

#include "common/text.hpp"
#include "logs/limits.hpp"
#include "logs/rows/values.hpp"

namespace rangeguard::tools {
namespace {

std::optional<NumberType> ulog_number_type(std::string_view type) {
  if (type == "float" || type == "double")
    return NumberType{NumberType::Kind::real, type == "float" ? 4U : 8U};
  if (type == "bool" || type == "char") return NumberType{};
  if (type.size() < 2 || type.substr(type.size() - 2) != "_t") return std::nullopt;
  return integer_type(type.substr(0, type.size() - 2));
}

}  // namespace

UlogDecoder::UlogDecoder(const std::string& topic, const UlogFormats& formats)
    : shape_{"px4_msgs/" + topic, {}} {
  add_record(topic, "", formats, 0);
}

void UlogDecoder::add_record(std::string_view type, const std::string& path, const UlogFormats& formats,
                             std::size_t depth) {
  const auto format = formats.find(type);
  if (format == formats.end()) refuse("needs " + quote(type) + ", which the file does not define");
  if (depth > limits::nesting) refuse("nests deeper than the limit of " + counted(limits::nesting, "level"));
  for (std::string_view rest = format->second; !rest.empty();) {
    std::string_view name = take_item(rest, ';');
    std::string_view mark = take_item(name, ' ');
    const std::string_view element_type = take_item(mark, '[');
    std::uint16_t length = 1;
    if (name.empty() || name.size() > limits::name_bytes ||
        (!mark.empty() &&
         std::from_chars(mark.data(), mark.data() + mark.size(), length).ec != std::errc())) {
      refuse("has a malformed field, " + quote(name));
    }
    const std::optional<NumberType> number = ulog_number_type(element_type);
    const bool is_text = element_type == "char" && length > 0;
    const bool is_padding = number && name.substr(0, 8) == "_padding";
    planned_ += is_text || is_padding || length == 0 ? 1 : length;
    if (planned_ > limits::message_fields)
      refuse("has more than the limit of " + counted(limits::message_fields, "field"));
    if (is_padding) {
      size_ += length * number->width;
    } else if (is_text) {
      add_field(path + std::string(name), {}, length);
    } else {
      for (std::size_t i = 0; i < length; ++i) {
        const std::string element =
            path + std::string(name) + (mark.empty() ? "" : "[" + std::to_string(i) + "]");
        if (number) add_field(element, *number, 0);
        if (!number) add_record(element_type, element + ".", formats, depth + 1);
      }
    }
  }
}

void UlogDecoder::add_field(const std::string& name, NumberType type, std::size_t letters) {
  if (name.size() > limits::name_bytes) refuse("has a field whose name is too long, " + quote(name));
  shape_.fields.push_back(name);
  fields_.push_back({size_, type, letters});
  needed_ = size_ += letters > 0 ? letters : type.width;
}

void UlogDecoder::refuse(const std::string& cause) const {
  throw std::runtime_error("the format of " + quote(shape_.type.substr(shape_.type.find('/') + 1)) + " " +
                           cause);
}

void UlogDecoder::decode(std::string_view bytes, Row& row) const {
  row.reset(fields_.size());
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    const Field& field = fields_[i];
    const std::string_view text = bytes.substr(field.offset, field.letters);
    row.cells[i].push_back(field.letters > 0 ? Cell(text.substr(0, text.find('\0')))
                                             : field.type.read(bytes.substr(field.offset, field.type.width)));
  }
}

}  // namespace rangeguard::tools
