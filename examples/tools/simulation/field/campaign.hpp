// Flies many flights past a monitor, and adds up their scores.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "simulation/field/score.hpp"

namespace rangeguard::tools::field {

struct Campaign {
  std::uint64_t first_seed = 1;
  std::size_t flights = 2880;
  std::vector<std::string> kinds;  ///< seeds of other kinds are passed over; empty means all
  bool distributed = false;
  double loss = 0;       ///< share of the agents' messages
  unsigned threads = 0;  ///< zero means one for each core
  std::function<void(double)> progress = [](double /*share_done*/) {};
};

struct Offender {
  std::uint64_t events = 0;
  std::uint64_t seed = 0;
};

/// The scores of some flights, which may be added in any order.
struct Totals {
  std::uint64_t flights = 0;
  std::array<Rate, measure_count> rates{};
  std::array<std::vector<Offender>, measure_count> worst{};  ///< a few, the worst first
  std::map<std::size_t, std::uint64_t> alarms_after;         ///< flights, by their epochs to an alarm

  void add(std::uint64_t seed, const Score& score);
  /// Seconds within which this share of the alarms came. NaN without any.
  double time_to_alarm(double share) const;
};

struct Results {
  Totals all;
  std::vector<Totals> by_kind;  ///< in the order of `kind_names`
  Histograms histograms;
};

Score fly(const World& world, const Campaign& campaign);

/// The results do not depend on the number of threads.
Results fly_all(const Campaign& campaign);

}  // namespace rangeguard::tools::field
