// Past these a log is refused. They are far above real use; docs/replay.md states them.
#pragma once

#include <cstddef>
#include <cstdint>

namespace rangeguard::tools::limits {

inline constexpr std::size_t line_bytes = 1'000'000;
inline constexpr std::size_t columns = 50'000;
inline constexpr std::size_t name_bytes = 256;
inline constexpr std::size_t robots = 100'000;
inline constexpr std::size_t links = 2'000'000;
inline constexpr std::uint64_t seconds = 1'000'000;
inline constexpr std::uint64_t epochs = 10'000'000;
inline constexpr std::size_t rows_held_for_sorting = 20'000'000;

inline constexpr std::size_t definition_bytes = 1'000'000;
inline constexpr std::size_t message_fields = 5'000;
inline constexpr std::size_t nesting = 16;
inline constexpr std::size_t array_elements = 65'536;
inline constexpr std::size_t message_values = 1'000'000;
inline constexpr std::uint64_t chunk_bytes = 1'000'000'000;
inline constexpr std::size_t topics = 100'000;
inline constexpr std::size_t ulog_topics = 2'000;
inline constexpr std::size_t ulog_fields = 200'000;

}  // namespace rangeguard::tools::limits
