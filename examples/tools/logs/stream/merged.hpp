#pragma once

#include <cstdint>
#include <memory>
#include <queue>
#include <vector>

#include "logs/stream/census.hpp"
#include "logs/stream/fixes.hpp"
#include "rangeguard/core/options.hpp"

namespace rangeguard::tools {

/// The samples of all of a log's tables, by time, kind and robots, and with their positions cleaned. It holds
/// back only as many seconds of a table as the census found its rows to be late, so an ordered log takes no
/// more memory for being long.
class MergedTables {
 public:
  /// `census` and `remarks` must outlive it.
  MergedTables(const Census& census, const Options& options, LogRemarks& remarks);

  bool next(Sample& sample);

 private:
  /// A sample in less room, since a shuffled file is held whole.
  struct Held {
    Held(const Sample& sample, std::uint64_t order);
    Sample sample() const;
    bool operator>(const Held& other) const;

    double time;
    std::array<double, 5> numbers;  ///< a value and its accuracy, or an attitude
    std::array<RobotId, 3> robots;
    SampleKind kind;
    std::uint64_t arrival;
  };

  /// A table that has rows left, none of which is earlier than `horizon`.
  struct Open {
    double horizon;
    std::size_t table;
    bool operator>(const Open& other) const;
  };

  void read_from(Open open);

  const Census& census_;
  LogRemarks& remarks_;
  FixFilter fixes_;
  std::vector<std::unique_ptr<TableReader>> readers_;
  std::priority_queue<Open, std::vector<Open>, std::greater<>> open_;
  std::priority_queue<Held, std::vector<Held>, std::greater<>> held_;
  std::uint64_t arrivals_ = 0;
};

}  // namespace rangeguard::tools
