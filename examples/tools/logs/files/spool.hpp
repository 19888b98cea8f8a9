#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "common/robot_names.hpp"
#include "logs/files/bytes.hpp"
#include "logs/rows/matcher.hpp"
#include "logs/table.hpp"

namespace rangeguard::tools {

/// Samples in a temporary file. A log is read several times, and a large binary file should be decoded once.
class Spool {
 public:
  /// Where a sample came from, for whoever settles its time once all have been seen.
  struct Origin {
    std::uint64_t place = 0;
    double arrival = 0;
    std::size_t topic = 0;
  };
  /// May change the sample. Gives the cause for setting it aside, if there is one.
  using Settle = std::function<const char*(NamedSample&, const Origin&)>;

  /// `name` is the printable name of the source.
  Spool(SampleKind kind, std::string name, LogRemarks& remarks);

  void add(const NamedSample& sample, const Origin& origin);
  /// Adds the samples of a matcher's last row, and passes its warnings on.
  void add(Matcher& matcher, const Origin& origin);
  void pass_warnings(Matcher& matcher);

  Table table(const std::string& place_word, const Settle& settle = nullptr);

 private:
  SampleKind kind_;
  std::string name_;
  LogRemarks& remarks_;
  TemporaryFile file_;
  std::shared_ptr<RobotNames> names_ = std::make_shared<RobotNames>();
};

/// Moves every time by so much.
Spool::Settle shifted_by(double seconds);

}  // namespace rangeguard::tools
