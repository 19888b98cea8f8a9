#include "logs/ardupilot/dataflash.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "logs/files/damage.hpp"
#include "logs/rows/values.hpp"

namespace rangeguard::tools {
namespace {

constexpr std::string_view dataflash_marker = "\xA3\x95";
constexpr std::size_t dataflash_header = 3, fmt_type = 128, fmt_size = 89;

struct FieldLetter {
  char letter;
  NumberType type;
  double divisor;  ///< 0 for text and arrays, which are passed over
};

constexpr auto as_whole = NumberType::Kind::whole, as_natural = NumberType::Kind::natural,
               as_real = NumberType::Kind::real;
// clang-format off
constexpr std::array<FieldLetter, 21> field_letters = {{
    {'b', {as_whole, 1}, 1},   {'B', {as_natural, 1}, 1},   {'h', {as_whole, 2}, 1},   {'H', {as_natural, 2}, 1},
    {'i', {as_whole, 4}, 1},   {'I', {as_natural, 4}, 1},   {'q', {as_whole, 8}, 1},   {'Q', {as_natural, 8}, 1},
    {'c', {as_whole, 2}, 100}, {'C', {as_natural, 2}, 100}, {'e', {as_whole, 4}, 100}, {'E', {as_natural, 4}, 100},
    {'L', {as_whole, 4}, 1e7}, {'M', {as_natural, 1}, 1},   {'f', {as_real, 4}, 1},    {'d', {as_real, 8}, 1},
    {'g', {as_real, 2}, 0},    {'n', {as_natural, 4}, 0},   {'N', {as_natural, 16}, 0},
    {'Z', {as_natural, 64}, 0}, {'a', {as_whole, 64}, 0}}};
// clang-format on

/// From what follows the type in a FMT message. A format whose letters do not add up to its size has no
/// fields, so that its messages can still be passed over.
DataflashFormat parse_format(ByteCursor cursor) {
  const auto take_text = [&](std::size_t size) {
    const std::string_view padded = cursor.take(size);
    return padded.substr(0, padded.find('\0'));
  };
  DataflashFormat format;
  format.size = cursor.number(1);
  format.name = take_text(4);
  const std::string_view letters = take_text(16);
  std::string_view labels = take_text(64);
  std::size_t offset = dataflash_header;
  for (const char letter : letters) {
    const auto* known = std::find_if(field_letters.begin(), field_letters.end(),
                                     [&](const FieldLetter& each) { return each.letter == letter; });
    if (known == field_letters.end()) break;
    const std::string_view label = take_item(labels, ',');
    if (known->divisor > 0)
      format.fields.emplace(label, DataflashFormat::Field{offset, known->type, known->divisor});
    offset += known->type.width;
  }
  if (offset != format.size) format.fields.clear();
  return format;
}

/// Whether a message may end where these bytes start: at the next, at the file's end, or at unwritten flash.
bool is_boundary(std::string_view next) {
  return next == dataflash_marker.substr(0, next.size()) || next == "\xFF\xFF" ||
         next == std::string_view("\0\0", 2);
}

}  // namespace

double DataflashMessage::operator[](std::string_view field) const {
  const auto found = format.fields.find(field);
  if (found == format.fields.end()) return no_number;
  const auto& [offset, type, divisor] = found->second;
  return number_in(type.read(bytes.substr(offset, type.width))) / divisor;
}

void read_dataflash(const ByteSource& bytes, const std::string& name, LogRemarks& remarks,
                    const std::function<void(const DataflashMessage&)>& take) {
  constexpr std::size_t longest = 255;
  std::vector<DataflashFormat> formats(256);
  formats[fmt_type].size = fmt_size;
  ByteWindow window(bytes);
  std::uint64_t count = 0;
  Damage damage;
  for (std::uint64_t at = 0; at < window.size();) {
    const std::string_view ahead = window.at(at, longest + dataflash_marker.size());
    const bool marked = ahead.size() >= dataflash_header && ahead.substr(0, 2) == dataflash_marker;
    const std::size_t type = marked ? static_cast<unsigned char>(ahead[2]) : 0;
    const std::size_t size = marked ? formats[type].size : 0;
    // There is no checksum, so a message that lost its end shows only by what follows it.
    if (size < dataflash_header || size > ahead.size() || !is_boundary(ahead.substr(size, 2))) {
      damage.lose_byte();
      ++at;
      continue;
    }
    damage.regain_step();
    at += size;
    ++count;
    if (type != fmt_type) {
      take({formats[type], ahead.substr(0, size), count});
    } else if (const auto defined = static_cast<unsigned char>(ahead[dataflash_header]);
               defined != fmt_type) {
      formats[defined] = parse_format(ByteCursor(ahead.substr(dataflash_header + 1)));
    }
  }
  damage.report(name + " is cut short or damaged", window.size(), remarks);
}

}  // namespace rangeguard::tools
