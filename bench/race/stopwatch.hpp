#pragma once

#include <ctime>

namespace rangeguard::bench {

/// Seconds since it was made.
class Stopwatch {
 public:
  /// This thread's processor time, which other programs disturb least.
  static Stopwatch processor() { return Stopwatch(CLOCK_THREAD_CPUTIME_ID); }
  /// For work that is shared between threads.
  static Stopwatch wall() { return Stopwatch(CLOCK_MONOTONIC); }

  double seconds() const { return now() - start_; }

 private:
  explicit Stopwatch(clockid_t clock) : clock_(clock), start_(now()) {}

  double now() const {
    timespec time{};
    clock_gettime(clock_, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  }

  clockid_t clock_;
  double start_;
};

}  // namespace rangeguard::bench
