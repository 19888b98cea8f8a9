#pragma once

#include <charconv>
#include <cstdint>
#include <stdexcept>
#include <string>

#include "common/text.hpp"

namespace rangeguard::tools {

/// A flag's [HOST:]PORT.
struct Address {
  /// Throws std::invalid_argument, naming the flag.
  Address(const std::string& flag, const std::string& text) {
    const std::size_t colon = text.rfind(':');
    if (colon != std::string::npos) host = text.substr(0, colon);
    const char* const end = text.data() + text.size();
    const auto parsed =
        std::from_chars(text.data() + (colon == std::string::npos ? 0 : colon + 1), end, port);
    if (parsed.ec != std::errc() || parsed.ptr != end || host.empty()) {
      throw std::invalid_argument(flag + " takes PORT or HOST:PORT, not " + quote(text));
    }
  }

  std::string host = "127.0.0.1";
  std::uint16_t port = 0;
};

}  // namespace rangeguard::tools
