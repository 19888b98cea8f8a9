#include "logs/files/compression.hpp"

#include <memory>
#include <stdexcept>

#include "common/text.hpp"
#include "logs/limits.hpp"

#ifdef RANGEGUARD_HAS_ZSTD
#include <zstd.h>
#endif
#ifdef RANGEGUARD_HAS_LZ4
#include <lz4frame.h>
#endif
#ifdef RANGEGUARD_HAS_BZ2
#include <bzlib.h>
#endif
#ifdef RANGEGUARD_HAS_ZLIB
#include <zlib.h>
#endif

namespace rangeguard::tools {
namespace {

struct Expanded {
  std::size_t read = 0, written = 0;
  bool failed = false;
  bool at_frame_end = false;
};

using ExpandStep = std::function<Expanded(std::string_view input, char* output, std::size_t room)>;

ExpandStep expander_for(std::string_view codec) {
#ifdef RANGEGUARD_HAS_ZSTD
  if (codec == "zstd") {
    const std::shared_ptr<ZSTD_DCtx> state(ZSTD_createDCtx(), ZSTD_freeDCtx);
    return [state](std::string_view input, char* output, std::size_t room) {
      ZSTD_inBuffer from = {input.data(), input.size(), 0};
      ZSTD_outBuffer to = {output, room, 0};
      const std::size_t result = ZSTD_decompressStream(state.get(), &to, &from);
      return Expanded{from.pos, to.pos, ZSTD_isError(result) != 0, result == 0};
    };
  }
#endif
#ifdef RANGEGUARD_HAS_LZ4
  if (codec == "lz4") {
    LZ4F_dctx* context = nullptr;
    if (LZ4F_isError(LZ4F_createDecompressionContext(&context, LZ4F_VERSION)) != 0) throw std::bad_alloc();
    const std::shared_ptr<LZ4F_dctx> state(context, LZ4F_freeDecompressionContext);
    return [state](std::string_view input, char* output, std::size_t room) {
      std::size_t read = input.size();
      const std::size_t result = LZ4F_decompress(state.get(), output, &room, input.data(), &read, nullptr);
      return Expanded{read, room, LZ4F_isError(result) != 0, result == 0};
    };
  }
#endif
#ifdef RANGEGUARD_HAS_BZ2
  if (codec == "bz2") {
    const std::shared_ptr<bz_stream> state(new bz_stream{}, [](bz_stream* stream) {
      BZ2_bzDecompressEnd(stream);
      delete stream;
    });
    if (BZ2_bzDecompressInit(state.get(), 0, 0) != BZ_OK) throw std::bad_alloc();
    return [state](std::string_view input, char* output, std::size_t room) {
      state->next_in = const_cast<char*>(input.data());  // it only reads them
      state->avail_in = static_cast<unsigned>(input.size());
      state->next_out = output;
      state->avail_out = static_cast<unsigned>(room);
      const int result = BZ2_bzDecompress(state.get());
      return Expanded{input.size() - state->avail_in, room - state->avail_out, result < 0,
                      result == BZ_STREAM_END};
    };
  }
#endif
  if (codec != "zstd" && codec != "lz4" && codec != "bz2")
    throw std::runtime_error("the compression " + quote(codec) + " is none of zstd, lz4 and bz2");
  const std::string name(codec);
  throw std::runtime_error("this build cannot read " + name + ": install lib" + name +
                           "-dev and build again");
}

}  // namespace

bool expand(std::string_view codec, ByteWindow& input, const std::function<void(std::string_view)>& take) {
  const ExpandStep step = expander_for(codec);
  std::string piece(std::size_t{1} << 17, '\0');
  for (std::uint64_t at = 0;;) {
    const Expanded done = step(input.at(at, piece.size()), piece.data(), piece.size());
    if (done.failed) return false;
    take({piece.data(), done.written});
    at += done.read;
    if (done.at_frame_end && at == input.size()) return true;
    if (done.read == 0 && done.written == 0) return false;
  }
}

bool expand(std::string_view codec, std::string_view input, std::string& output, const std::string& what) {
  output.clear();
  ByteWindow window(input);
  return expand(codec, window, [&](std::string_view piece) {
    check_chunk_size(output.size() + piece.size(), what);
    output += piece;
  });
}

void check_chunk_size(std::uint64_t size, const std::string& what) {
  if (size > limits::chunk_bytes)
    throw std::runtime_error(what + " is larger than the limit of " + counted(limits::chunk_bytes, "byte"));
}

bool has_crc32([[maybe_unused]] std::string_view bytes, [[maybe_unused]] std::uint32_t crc) {
#ifdef RANGEGUARD_HAS_ZLIB
  return crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()) == crc;
#else
  return true;
#endif
}

}  // namespace rangeguard::tools
