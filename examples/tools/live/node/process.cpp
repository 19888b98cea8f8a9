#include "live/node/process.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <ctime>
#include <thread>

#include "common/text.hpp"
#include "live/dds/message.hpp"

namespace rangeguard::tools {
namespace {

std::atomic<bool> stop_signalled{false};
std::atomic<std::int64_t> first_interrupt{0};  // ms by the monotonic clock

/// `timeout` signals the program and then its group, so one interrupt may come twice.
void on_stop_signal(int number) {
  constexpr std::int64_t echo_time = 1000;  // ms
  stop_signalled = true;
  if (number != SIGINT) return;
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const std::int64_t now = std::int64_t{time.tv_sec} * 1000 + time.tv_nsec / 1'000'000;
  std::int64_t first = 0;
  if (first_interrupt.compare_exchange_strong(first, now) || now - first < echo_time) return;
  std::signal(SIGINT, SIG_DFL);
  std::raise(SIGINT);
}

}  // namespace

void stop_on_signals() {
  std::signal(SIGINT, on_stop_signal);
  std::signal(SIGTERM, on_stop_signal);
  if (std::signal(SIGHUP, on_stop_signal) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);  // under nohup
  std::signal(SIGPIPE, SIG_IGN);
}

bool stop_requested() {
  return stop_signalled;
}

void sleep_seconds(double seconds) {
  std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
}

void sleep_until_or_stop(double due) {
  constexpr double longest_nap = 0.1;
  while (!stop_requested() && steady_seconds() < due)
    sleep_seconds(std::min(longest_nap, due - steady_seconds()));
}

void say(const std::string& text) {
  std::fputs((printable(text) + '\n').c_str(), stderr);
}

void Warnings::add(std::string text) {
  // Some errors give a flag to adapt on a line of its own.
  for (std::size_t end = 0; (end = text.find("\n  ")) != std::string::npos;) text.replace(end, 3, " ");
  constexpr std::size_t most = 30;
  if (given_.size() >= most || std::find(given_.begin(), given_.end(), text) != given_.end()) return;
  given_.push_back(text);
  say("warning: " + text);
}

}  // namespace rangeguard::tools
