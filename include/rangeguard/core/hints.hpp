// Hints to the compiler and the processor. None changes a result.
#pragma once

#include <cstddef>

namespace rangeguard::detail {

/// Starts to load an object that will be read soon.
template <class T>
void prefetch([[maybe_unused]] const T& object) {
#ifdef __GNUC__
  constexpr std::size_t cache_line = 64;
  const auto* bytes = reinterpret_cast<const char*>(&object);
  for (std::size_t offset = 0; offset + 1 < sizeof(T); offset += cache_line)
    __builtin_prefetch(bytes + offset);
  constexpr std::size_t alignment = alignof(T);
  if (sizeof(T) > alignment) __builtin_prefetch(bytes + sizeof(T) - 1);
  __asm__ volatile("");  // or GCC takes the callers for functions without effect, and drops them
#endif
}

/// Runs `work` with all that it calls inlined. In a large program compilers give up inlining Eigen's many
/// layers; forcing it everywhere would be slow to compile.
template <class Work>
#ifdef __GNUC__
[[gnu::flatten]]
#endif
void run_inlined(const Work& work) {
  work();
}

}  // namespace rangeguard::detail
