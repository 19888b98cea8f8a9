// The default monitor on one thread: its time, its verdicts and its memory.
#include <algorithm>
#include <future>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "monitor_contender.hpp"

namespace rangeguard::bench {
namespace {

using OneThread = MonitorContender<Sequential>;

/// Two monitors on the same data, one on each thread. They share nothing, so their speed is the most that two
/// threads can have of this machine.
class Twins final : public Contender {
 public:
  explicit Twins(const Work& work)
      : first_(work, Options(), Stopwatch::wall),
        second_(work, Options(), Stopwatch::wall),
        unused_(work.robots) {}

  double step(const Frame& frame, std::vector<Outcome>& outcomes) override {
    std::future<double> other = std::async(std::launch::async, [&] { return second_.step(frame, unused_); });
    const double seconds = first_.step(frame, outcomes);
    return std::max(seconds, other.get());
  }

 private:
  OneThread first_;
  OneThread second_;
  std::vector<Outcome> unused_;
};

/// Zero where the C library does not say.
double heap_bytes() {
#if defined(__GLIBC__) && __GLIBC__ * 100 + __GLIBC_MINOR__ >= 233
  const auto heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
#else
  return 0;
#endif
}

/// Finds the most heap that a monitor holds after any epoch, with nothing reserved.
class HeapGauge final : public Contender {
 public:
  double step(const Frame& frame, std::vector<Outcome>& /*outcomes*/) override {
    const double before = heap_bytes();
    feed<Eigen::Vector3d>(monitor_, frame);
    held_ += heap_bytes() - before;
    most_ = std::max(most_, held_);
    return 0;
  }

  std::map<std::string, double> figures() const override { return {{"bytes", most_}}; }

 private:
  Monitor<3, SCALAR> monitor_{Options()};
  double held_ = 0;
  double most_ = 0;
};

}  // namespace

Contender* make_contender(const char* kind, const Work& work) {
  const std::string name = kind;
  Options capped;
  capped.max_searches = (work.robots + 49) / 50;
  if (name == "epoch") return new OneThread(work, Options(), Stopwatch::processor);
  if (name == "capped") return new OneThread(work, capped, Stopwatch::processor);
  if (name == "wall") return new OneThread(work, Options(), Stopwatch::wall);
  if (name == "twins") return new Twins(work);
  return name == "memory" ? new HeapGauge() : nullptr;
}

}  // namespace rangeguard::bench
