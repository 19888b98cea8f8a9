#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace rangeguard::tools::field {

/// How often something happened in one flight, and how often it could have.
struct Count {
  std::uint64_t events = 0;
  std::uint64_t chances = 0;

  void add(bool happened) {
    events += happened ? 1U : 0U;
    ++chances;
  }
};

/// A rate over many flights. Its sums are whole numbers, so the order of the flights does not matter.
class Rate {
 public:
  void add(const Count& flight) {
    total_.events += flight.events;
    total_.chances += flight.chances;
    squared_events_ += flight.events * flight.events;
    squared_chances_ += flight.chances * flight.chances;
    most_events_ = std::max(most_events_, flight.events);
    flights_with_events_ += flight.events > 0 ? 1U : 0U;
  }

  const Count& total() const { return total_; }
  std::uint64_t flights_with_events() const { return flights_with_events_; }

  /// NaN without any chances, as are the limits.
  double value() const { return total_.chances > 0 ? double(total_.events) / double(total_.chances) : NAN; }

  /// The 95% upper limit, if a flight that goes wrong may do so at every chance, as verdicts do.
  double upper_limit() const { return limit_allowing(double(squared_chances_) / double(total_.chances)); }
  /// The same for events that come singly, as alarms do.
  double upper_limit_of_single_events() const { return limit_allowing(1); }

 private:
  /// Flights that go wrong are a Poisson process, and each brings a burst of events. The limit is the 95%
  /// point of the gamma distribution with the mean and variance of the bursts seen and of one more, at least
  /// as large as any of them (Fay and Feuer's interval), by Wilson and Hilferty's cube.
  double limit_allowing(double burst) const {
    if (total_.chances == 0) return NAN;
    burst = std::max(burst, double(most_events_));
    const double mean = double(total_.events) + burst;
    const double ninth = (double(squared_events_) + burst * burst) / (9 * mean * mean);
    constexpr double normal_95 = 1.6449;
    return std::min(1.0,
                    mean * std::pow(1 - ninth + normal_95 * std::sqrt(ninth), 3) / double(total_.chances));
  }

  Count total_;
  std::uint64_t squared_events_ = 0;
  std::uint64_t squared_chances_ = 0;
  std::uint64_t most_events_ = 0;
  std::uint64_t flights_with_events_ = 0;
};

}  // namespace rangeguard::tools::field
