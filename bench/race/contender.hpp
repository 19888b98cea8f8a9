// What the race asks of those that it times. Each is built as a module of its own, so that code for different
// instruction sets can take turns in one process.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "rangeguard/integrity/status.hpp"
#include "workload/flight.hpp"

namespace rangeguard::bench {

struct Outcome {
  Status status = Status::unverified;
  Point correction{};
};

/// Anything that turns epochs into verdicts.
class Contender {
 public:
  virtual ~Contender() = default;
  /// Fills in each robot's outcome, by id, and returns the seconds that count against it.
  virtual double step(const Frame& frame, std::vector<Outcome>& outcomes) = 0;
  /// What else it measured, by name.
  virtual std::map<std::string, double> figures() const { return {}; }
};

/// Each module defines this. It returns null for a kind that it does not have; the caller owns the result.
extern "C" [[gnu::visibility("default")]] Contender* make_contender(const char* kind, const Work& work);

/// Loads the module of this name from beside the program. Throws std::runtime_error if that or the kind is
/// missing.
std::unique_ptr<Contender> load_contender(const std::string& module, const std::string& kind,
                                          const Work& work);

}  // namespace rangeguard::bench
