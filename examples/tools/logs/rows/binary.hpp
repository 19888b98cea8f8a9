// Numbers as binary formats hold them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>

#include "logs/rows/row.hpp"

namespace rangeguard::tools {

/// Of up to eight bytes.
inline std::uint64_t unsigned_in(std::string_view bytes, bool little_endian = true) {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i)
    value = value << 8 | static_cast<unsigned char>(bytes[little_endian ? bytes.size() - 1 - i : i]);
  return value;
}

struct NumberType {
  enum class Kind : std::uint8_t { whole, natural, real };

  Kind kind = Kind::natural;
  std::size_t width = 1;  ///< bytes

  /// `bytes` must be as many as the width.
  Cell read(std::string_view bytes, bool little_endian = true) const {
    const std::uint64_t bits = unsigned_in(bytes, little_endian);
    if (kind == Kind::natural) return bits;
    if (kind == Kind::real)
      return width == 4 ? as<float>(static_cast<std::uint32_t>(bits)) : as<double>(bits);
    const std::uint64_t sign = std::uint64_t{1} << (8 * width - 1);
    return static_cast<std::int64_t>((bits ^ sign) - sign);
  }

 private:
  template <class Real, class Bits>
  static double as(Bits bits) {
    Real value = 0;
    std::memcpy(&value, &bits, sizeof value);
    return value;
  }
};

/// The type of a name such as "int8" or "uint64".
inline std::optional<NumberType> integer_type(std::string_view name) {
  const bool natural = name.substr(0, 1) == "u";
  name.remove_prefix(natural ? 1 : 0);
  for (const std::size_t width : {1U, 2U, 4U, 8U}) {
    if (name == "int" + std::to_string(8 * width))
      return NumberType{natural ? NumberType::Kind::natural : NumberType::Kind::whole, width};
  }
  return std::nullopt;
}

/// Takes little-endian fields from the front of some bytes. After it runs short every read gives zero or
/// nothing, so the caller checks once, at the end.
class ByteCursor {
 public:
  explicit ByteCursor(std::string_view bytes = {}) : rest_(bytes) {}

  bool sound() const { return sound_; }
  std::string_view rest() const { return rest_; }

  std::string_view take(std::uint64_t count) {
    sound_ = sound_ && count <= rest_.size();
    if (!sound_) return rest_ = {};
    const std::string_view taken = rest_.substr(0, static_cast<std::size_t>(count));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::uint64_t number(std::size_t width) { return unsigned_in(take(width)); }
  /// Bytes after their count, which is `width` bytes wide.
  std::string_view counted(std::size_t width = 4) { return take(number(width)); }

 private:
  std::string_view rest_;
  bool sound_ = true;
};

}  // namespace rangeguard::tools
