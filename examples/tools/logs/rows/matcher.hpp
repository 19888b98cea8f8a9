// The one place where rows become samples, for files and live topics alike.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "logs/rows/cell_reader.hpp"

namespace rangeguard::tools {

/// Serves one shape: one table, or one topic.
///
///     MatchOptions options(Subject::range, flags);
///     options.names = {"uav1"};  // from the topic's name
///     Matcher matcher(decoder.shape(), options);
///     if (decoder.decode(bytes, row) && matcher.match(row, now)) use(matcher.samples());
class Matcher {
 public:
  /// Throws std::runtime_error, with the fields and a flag to adapt, if their roles cannot be told.
  Matcher(const Shape& shape, const MatchOptions& options);
  /// `layout` must be usable.
  Matcher(Layout layout, const MatchOptions& options);

  /// False if a needed cell cannot be read; `problem` then says why. `arrival` is the time of a row that has
  /// no stamp, or a stamp of zero.
  bool match(const Row& row, double arrival = no_number);

  /// Those of the last row: one for each element under `[]`, and a position's attitude before it.
  /// Anchors and radios come out as positions.
  const std::vector<NamedSample>& samples() const { return samples_; }
  const std::string& problem() const { return cells_.problem(); }
  /// The frame that the last row's header names.
  std::string_view frame() { return cells_.name(Role::frame); }

  const Layout& layout() const { return cells_.layout(); }
  /// For each of a shape's fields, whether `match` reads it.
  std::vector<bool> used_fields(std::size_t count) const;
  /// What a user should hear, each once. They continue a sentence that starts with the source's name.
  std::vector<std::string> take_warnings() { return std::exchange(cells_.warnings(), {}); }
  bool has_warnings() const { return !layout().warnings.empty(); }
  /// Takes the last row as the fields' units, if it is a row of units.
  bool take_units() { return cells_.take_units(); }

 private:
  void read_position(NamedSample& sample);
  void read_accuracy(NamedSample& sample);
  void read_origin(NamedSample& sample);
  void add_attitude(NamedSample sample);
  void read_range(NamedSample& sample);
  void warn_once(bool& warned, const char* warning);

  CellReader cells_;
  Subject subject_;
  std::vector<NamedSample> samples_;
  bool doubts_yaw_ = false, doubts_status_ = false;
};

}  // namespace rangeguard::tools
