// Knows a file by its content.
#pragma once

#include <cstdint>
#include <string>

#include "logs/files/bytes.hpp"

namespace rangeguard::tools {

enum class Format : std::uint8_t { text, sqlite, mcap, ros1_bag, zstd, ulog, tlog, other };

struct FileKind {
  Format format = Format::text;
  std::string words;   ///< such as "an MCAP bag"
  std::string advice;  ///< for a user who gave it in the wrong place
};

FileKind kind_of(const ByteSource& bytes);

}  // namespace rangeguard::tools
