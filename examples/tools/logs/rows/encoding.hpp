// Text in other encodings, turned into UTF-8 by iconv.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

namespace rangeguard::tools {

class ToUtf8 {
 public:
  /// `unit` is the width of the encoding's code unit, in bytes.
  ToUtf8(const char* encoding, std::size_t unit);

  /// Appends the whole characters of `bytes` to `out`, with U+FFFD for each that is invalid, and says how
  /// many bytes they took.
  std::size_t append(std::string_view bytes, std::string& out);

 private:
  std::shared_ptr<void> converter_;
  std::size_t unit_;
};

/// A converter if a file that starts so is in UTF-16 or UTF-32, with or without a byte-order mark.
std::unique_ptr<ToUtf8> wide_encoding(std::string_view start);

bool is_utf8(std::string_view text);

}  // namespace rangeguard::tools
