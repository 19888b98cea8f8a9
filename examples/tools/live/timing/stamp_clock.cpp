#include "live/timing/stamp_clock.hpp"

#include <algorithm>
#include <cstddef>
#include <vector>

namespace rangeguard::tools {
namespace {

constexpr double clock_memory = 3;  // s that a vote or a slow message counts for
constexpr std::size_t most_voters = 10'000;

}  // namespace

void StampClock::vote(const std::string& robot, double stamp, double arrival) {
  const Arrival message{stamp, arrival};
  const double lag = message.lag();
  const auto known = votes_.find(robot);
  if (known == votes_.end()) {
    if (votes_.size() < most_voters) votes_.emplace(robot, Vote{message, {lag, lag, lag}});
  } else if (stamp != known->second.latest.stamp) {  // a stamp that stands still must not stop the clock
    const Vote before = known->second;
    known->second = {message, {before.lags[1], before.lags[2], lag}};
  }
}

void StampClock::set_back(double seconds) {
  for (auto& [robot, vote] : votes_) {
    for (double& lag : vote.lags) lag += seconds;
  }
  *median_lag_ += seconds;
  slowest_.clear();
}

void StampClock::update(double now) {
  std::vector<double> lags;
  for (const auto& [robot, vote] : votes_) {
    const auto [a, b, c] = vote.lags;
    if (now - vote.latest.time <= clock_memory) lags.push_back(std::clamp(a, std::min(b, c), std::max(b, c)));
  }
  if (!lags.empty()) {
    const auto middle = lags.begin() + static_cast<std::ptrdiff_t>((lags.size() - 1) / 2);
    std::nth_element(lags.begin(), middle, lags.end());
    median_lag_ = *middle;
  }
  if (votes_.size() >= most_voters) votes_.clear();  // the robots that are still there vote again
  while (!slowest_.empty() && (now - slowest_.front().time > clock_memory ||
                               slowest_.front().lag() > *median_lag_ + longest_wait)) {
    slowest_.pop_front();
  }
}

bool StampClock::note_delay(double stamp, double arrival) {
  const Arrival message{stamp, arrival};
  if (message.lag() > *median_lag_ + longest_wait) return false;
  while (!slowest_.empty() && slowest_.back().lag() <= message.lag()) slowest_.pop_back();
  slowest_.push_back(message);
  return true;
}

double StampClock::settled_time(double now) const {
  return slowest_.empty() ? time(now) : std::min(time(now), now - slowest_.front().lag());
}

}  // namespace rangeguard::tools
