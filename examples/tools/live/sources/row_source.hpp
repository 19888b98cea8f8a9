// Ranges as a radio prints them: CSV rows on standard input, a FIFO or a serial device. It never writes.
#pragma once

#include <string>

#include "live/node/process.hpp"
#include "live/sources/listener.hpp"
#include "live/sources/source.hpp"
#include "logs/csv/line_matcher.hpp"

namespace rangeguard::tools {

class RowSource : public LiveSource {
 public:
  /// `path` is "-" for standard input. A `baud` of zero leaves a serial device at its speed.
  RowSource(const std::string& path, int baud, const MatchOptions& options, Warnings& warnings);

  void take(std::vector<Message>& messages) override;
  void count(SetAsideCounts& counts) const override;
  std::string advice(MessageKind kind) const override;
  bool untimed() const override { return untimed_; }

 private:
  struct Input;
  RowSource(Input input, const MatchOptions& options, Warnings& warnings);
  void read_line(const Parcel& parcel, std::vector<Message>& messages);
  void drop_unfinished_line();

  std::string name_;
  Warnings& warnings_;
  LineMatcher lines_;
  bool may_start_within_a_line_;
  Listener listener_;
  std::string line_;
  bool untimed_ = false;
  std::uint64_t malformed_ = 0;
  std::string first_problem_;
};

}  // namespace rangeguard::tools
