// Little-endian fields. A writer and a reader have the same members, so one function can describe a layout to
// both.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <vector>

namespace rangeguard::detail {

template <class Real>
using BitsOf = std::conditional_t<sizeof(Real) == 4, std::uint32_t, std::uint64_t>;

class ByteWriter {
 public:
  static constexpr bool reads = false;

  explicit ByteWriter(std::vector<std::uint8_t>& bytes) : bytes_(bytes) { bytes_.clear(); }

  template <class Wire, class Value>
  void whole(const Value& value, std::uint64_t /*most*/ = UINT64_MAX) {
    const auto bits = static_cast<std::uint64_t>(value);
    for (std::size_t k = 0; k < sizeof(Wire); ++k)
      bytes_.push_back(static_cast<std::uint8_t>(bits >> (8 * k)));
  }

  template <class Wire>
  void real(double value, double least, double most) {
    const auto narrowed = static_cast<Wire>(std::clamp(value, least, most));
    BitsOf<Wire> bits = 0;
    std::memcpy(&bits, &narrowed, sizeof bits);
    whole<BitsOf<Wire>>(bits);
  }

  /// LEB128: seven bits a byte, so that small numbers are short.
  void varying(std::uint32_t value) {
    for (; value >= 0x80U; value >>= 7U) bytes_.push_back(static_cast<std::uint8_t>(value | 0x80U));
    bytes_.push_back(static_cast<std::uint8_t>(value));
  }

  /// A whole number of `unit`s, in 16 bits with a sign.
  void fixed(double value, double unit) {
    whole<std::uint16_t>(static_cast<std::int64_t>(std::clamp(std::round(value / unit), -32767.0, 32767.0)));
  }

  /// The length of a list.
  template <class List>
  void count(const List& list) {
    whole<std::uint16_t>(list.size());
  }

 private:
  std::vector<std::uint8_t>& bytes_;
};

/// A field that is missing or out of range reads as zero, and spoils the whole.
class ByteReader {
 public:
  static constexpr bool reads = true;

  ByteReader(const std::uint8_t* bytes, std::size_t size) : bytes_(bytes), left_(size) {}

  template <class Wire, class Value>
  void whole(Value& value, std::uint64_t most = UINT64_MAX) {
    std::uint64_t bits = 0;
    good_ = good_ && left_ >= sizeof(Wire);
    for (std::size_t k = 0; good_ && k < sizeof(Wire); ++k, --left_)
      bits |= std::uint64_t{*bytes_++} << (8 * k);
    good_ = good_ && bits <= most;
    value = static_cast<Value>(good_ ? bits : 0);
  }

  template <class Wire>
  void real(double& value, double least, double most) {
    BitsOf<Wire> bits = 0;
    whole<BitsOf<Wire>>(bits);
    Wire narrow = 0;
    std::memcpy(&narrow, &bits, sizeof bits);
    good_ = good_ && narrow >= Wire(least) && narrow <= Wire(most);  // NaN fails both
    value = good_ ? double(narrow) : 0;
  }

  void varying(std::uint32_t& value) {
    std::uint64_t sum = 0;
    std::uint8_t byte = 0x80;
    for (unsigned shift = 0; shift < 35 && byte >= 0x80; shift += 7) {
      whole<std::uint8_t>(byte);
      sum |= std::uint64_t{byte & 0x7FU} << shift;
    }
    good_ = good_ && byte < 0x80 && sum <= UINT32_MAX;
    value = static_cast<std::uint32_t>(sum);
  }

  void fixed(double& value, double unit) {
    int bits = 0;
    whole<std::uint16_t>(bits);
    value = unit * (bits < 0x8000 ? bits : bits - 0x10000);
  }

  template <class List>
  void count(List& list) {
    std::size_t size = 0;
    whole<std::uint16_t>(size, left_);
    list.resize(size);
  }

  bool read_exactly() const { return good_ && left_ == 0; }

 private:
  const std::uint8_t* bytes_;
  std::size_t left_;
  bool good_ = true;
};

}  // namespace rangeguard::detail
