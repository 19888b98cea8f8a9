#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "logs/files/bytes.hpp"

namespace rangeguard::tools {

/// Hands what `input` expands to, piece by piece, to `take`. False if the input is damaged or cut short.
/// `codec` is "zstd", "lz4" or "bz2". Throws std::runtime_error for another, or one that this build lacks.
bool expand(std::string_view codec, ByteWindow& input, const std::function<void(std::string_view)>& take);

/// The same, into `output`. Throws std::runtime_error, which starts with `what`, past the limit on a chunk.
bool expand(std::string_view codec, std::string_view input, std::string& output, const std::string& what);

/// Throws that error if `size` is past the limit.
void check_chunk_size(std::uint64_t size, const std::string& what);

/// Always true in a build without zlib.
bool has_crc32(std::string_view bytes, std::uint32_t crc);

}  // namespace rangeguard::tools
