#pragma once

#include <string>
#include <utility>
#include <vector>

#include "logs/rows/matcher.hpp"
#include "logs/table.hpp"

namespace rangeguard::tools {

/// A reader whose rows go through matchers, and so give any number of samples each.
class MatchedReader : public TableReader {
 public:
  bool next(NamedSample& sample) final {
    while (given_ == waiting_.size()) {
      waiting_.clear();
      given_ = 0;
      if (!read_row()) return false;
    }
    sample = waiting_[given_++];
    return true;
  }

 protected:
  MatchedReader(std::string name, LogRemarks& remarks) : name_(std::move(name)), remarks_(remarks) {}

  /// Reads one more row, and calls `take` for each matcher that made samples of it. False at the end.
  virtual bool read_row() = 0;

  void take(Matcher& matcher, std::uint64_t place) {
    for (const NamedSample& sample : matcher.samples()) waiting_.emplace_back(sample).place = place;
    if (matcher.has_warnings()) pass_warnings(matcher);
  }

  void pass_warnings(Matcher& matcher) {
    for (const std::string& warning : matcher.take_warnings()) remarks_.warn(name_ + ": " + warning);
  }

  std::vector<NamedSample>& waiting() { return waiting_; }
  LogRemarks& remarks() { return remarks_; }

 private:
  std::string name_;
  LogRemarks& remarks_;
  std::vector<NamedSample> waiting_;
  std::size_t given_ = 0;
};

}  // namespace rangeguard::tools
