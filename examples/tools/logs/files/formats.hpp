// Knows a file by its content.
#pragma once

#include <cstdint>
#include <string>

#include "logs/files/bytes.hpp"

namespace rangeguard::tools {

enum class Format : std::uint8_t {
  text,
  sqlite,
  mcap,
  ros1_bag,
  zstd,
  ulog,
  tlog,
  dataflash,
  nmea,
  rtklib,
  other
};

constexpr bool gives_only_positions(Format format) {
  return format >= Format::tlog && format <= Format::rtklib;
}

struct FileKind {
  Format format = Format::text;
  std::string words;   ///< such as "an MCAP bag"
  std::string advice;  ///< for a user who gave it in the wrong place
};

/// A file that has an NMEA sentence may still be a table, with that in a column.
FileKind kind_of(const ByteSource& bytes);

/// For a file without a header that a table needs: the format that it seems to have, which is not read, and a
/// way to convert it. `Format::text` if there is no telling.
FileKind guess_foreign_kind(const ByteSource& bytes);

}  // namespace rangeguard::tools
