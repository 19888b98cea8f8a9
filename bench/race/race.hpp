// Flies contenders through the workload in turns, so that a shift in the host's speed falls on all of them.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "workload/flight.hpp"

namespace rangeguard::bench {

struct Entry {
  std::string module;
  std::string kind;
  Work work;
};

struct Schedule {
  std::size_t epochs = 0;
  std::size_t turn = 1;  ///< epochs that a contender runs before the next one does
  bool still = false;    ///< every epoch is the first one again, for those that time one state
};

/// One contender's flight. Besides its own, the figures are:
///   right   share of verdicts that are right, from a second into each attack; `unverified` is not right
///   missed  share of those verdicts on spoofed robots that say `healthy`
///   digest  a hash of every status and correction, equal only for identical results
struct Record {
  std::vector<double> seconds;  ///< of each epoch, the first and those with new attacks included
  std::map<std::string, double> figures;
};

/// One flight of each entry, with a new contender. Entries with as many robots share the very same frames.
std::vector<Record> race(const std::vector<Entry>& entries, const Schedule& schedule);

}  // namespace rangeguard::bench
