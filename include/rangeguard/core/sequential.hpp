#pragma once

#include <cstdint>

#include "rangeguard/core/hints.hpp"
#include "rangeguard/core/id.hpp"

namespace rangeguard {

/// Execution policy: everything on the calling thread.
///
/// A policy's `for_each` calls work(0) ... work(count - 1), in any order or at once, and returns when all are
/// done. No call reads what another writes, so results do not depend on the policy.
struct Sequential {
  template <class Work>
  static void for_each(Index count, const Work& work) {
    for (Index k = 0; k < count; ++k) work(k);
  }
};

namespace detail {

template <class Execution>
inline constexpr bool has_threads = true;

template <>
inline constexpr bool has_threads<Sequential> = false;

/// Calls work(first, last) for runs of the numbers below `count`, each short enough for the nearest cache.
template <class Execution, class Work>
void for_each_run(std::size_t count, const Work& work) {
  constexpr Index run = 32;
  Execution::for_each(Index((count + run - 1) / run), [&](Index part) {
    work(part * run, (part + 1) * run < count ? (part + 1) * run : Index(count));
  });
}

/// With all that `work` calls inlined; see `run_inlined`.
template <class Execution, class Work>
void for_each_inlined(std::size_t count, const Work& work) {
  Execution::for_each(Index(count), [&](Index k) { run_inlined([&] { work(k); }); });
}

/// For work that takes microseconds. A policy may keep a short loop to one thread, so a few such tasks are
/// spread over a long one.
template <class Execution, class Work>
void for_each_task(Index count, const Work& work) {
  constexpr Index long_loop = 64;
  const std::uint64_t slots = has_threads<Execution> && count > 1 && count < long_loop ? long_loop : count;
  Execution::for_each(Index(slots), [&](std::uint64_t slot) {
    const auto task = Index(slot * count / slots);
    if ((slot + 1) * count / slots != task) work(task);
  });
}

}  // namespace detail
}  // namespace rangeguard
