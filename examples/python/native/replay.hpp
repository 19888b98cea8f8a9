// Plays a whole log through a monitor, with no call into Python for a sample or a verdict.
#pragma once

#include <nanobind/ndarray.h>

#include <algorithm>
#include <array>
#include <limits>
#include <memory>
#include <vector>

#include "convert.hpp"

namespace rangeguard::python {

using Column = nb::ndarray<const double, nb::ndim<1>, nb::device::cpu>;

/// Reads one table's rows in turn. _log.py has checked the columns, and sorted them by the first, the time.
class Cursor {
 public:
  explicit Cursor(const std::vector<Column>& columns) : columns_(columns) {}

  /// Of the next row. Infinite past the last.
  double time() const {
    return row_ < columns_[0].shape(0) ? number(0) : std::numeric_limits<double>::infinity();
  }
  void advance() { ++row_; }

  double number(std::size_t column) const { return columns_[column](row_); }
  RobotId id(std::size_t column) const { return static_cast<RobotId>(number(column)); }
  Point point(std::size_t first) const {
    return Point::NullaryExpr([&](Eigen::Index axis) { return number(first + std::size_t(axis)); });
  }

 private:
  const std::vector<Column>& columns_;
  std::size_t row_ = 0;
};

/// Positions, attitudes, ranges, bearings, time differences and angles.
using Tables = std::array<std::vector<Column>, 6>;

class Player {
 public:
  explicit Player(const Tables& tables) : cursors_(tables.begin(), tables.end()) {}

  /// Gives the monitor, in order of time, every sample stamped up to `end`, which must be finite.
  void play_until(double end, Monitor<dim>& monitor) {
    constexpr double rounding = 5e-7;  // s; a stamp this much past an epoch is meant to be on it
    for (double next = next_time(); next <= end + rounding; next = next_time()) {
      const double now = std::min(next, end);
      const auto each = [&](Cursor& row, const auto& add) {
        for (; row.time() <= next; row.advance()) add(row);
      };
      each(cursors_[0], [&](const Cursor& row) {
        monitor.add_position(now, row.id(1), row.point(2), {row.number(2 + dim), row.number(3 + dim)});
      });
      each(cursors_[1], [&](const Cursor& row) {
        const Eigen::Quaterniond turn(row.number(5), row.number(2), row.number(3), row.number(4));
        monitor.add_attitude(now, row.id(1), turn);
      });
      each(cursors_[2], [&](const Cursor& row) {
        monitor.add_range(now, row.id(1), row.id(2), row.number(3), row.number(4));
      });
      each(cursors_[3],
           [&](const Cursor& row) { monitor.add_bearing(now, row.id(1), row.id(2), row.point(3)); });
      each(cursors_[4],
           [&](const Cursor& row) { monitor.add_tdoa(now, row.id(1), row.id(2), row.id(3), row.number(4)); });
      each(cursors_[5], [&](const Cursor& row) {
        monitor.add_angle(now, row.id(1), row.id(2), row.id(3), row.number(4));
      });
    }
  }

 private:
  double next_time() const {
    double time = std::numeric_limits<double>::infinity();
    for (const Cursor& cursor : cursors_) time = std::min(time, cursor.time());
    return time;
  }

  std::vector<Cursor> cursors_;
};

/// Gathers verdicts as columns, in the order in which _log.py names them.
class VerdictColumns {
 public:
  void append(const Report<dim>& report) {
    for (const auto& robot : report.robots) append(report, robot);
    for (const auto& anchor : report.anchors) {
      if (anchor.status == Status::faulty) append(report, anchor);
    }
  }

  /// Makes room for `factor` times the rows so far.
  void reserve(std::size_t factor) {
    for (auto& column : codes_) column.reserve(column.size() * factor);
    for (auto& column : numbers_) column.reserve(column.size() * factor);
  }

  /// NumPy arrays, which take over the memory.
  nb::list release() {
    nb::list arrays;
    for (auto& column : codes_) arrays.append(to_array(std::move(column)));
    for (auto& column : numbers_) arrays.append(to_array(std::move(column)));
    return arrays;
  }

 private:
  void append(const Report<dim>& report, const Verdict<dim>& verdict) {
    auto code = codes_.begin();
    for (const auto value :
         {std::uint8_t(verdict.status), std::uint8_t(verdict.reason), std::uint8_t(report.alarm)})
      (code++)->push_back(value);
    auto number = numbers_.begin();
    const auto put = [&](double value) { (number++)->push_back(value); };
    put(report.time);
    put(verdict.id);
    put(verdict.integrity);
    for (int axis = 0; axis < dim; ++axis) put(verdict.correction[axis]);
    put(verdict.bound_horizontal);
    if (dim == 3) put(verdict.bound_vertical);
    for (int axis = 0; axis < dim; ++axis) put(verdict.reported[axis] + verdict.correction[axis]);
  }

  template <class Value>
  static nb::object to_array(std::vector<Value>&& column) {
    auto kept = std::make_unique<std::vector<Value>>(std::move(column));
    const nb::capsule owner(kept.get(),
                            [](void* it) noexcept { delete static_cast<std::vector<Value>*>(it); });
    auto* values = kept.release();
    return nb::cast(nb::ndarray<nb::numpy, Value, nb::ndim<1>>(values->data(), {values->size()}, owner));
  }

  std::array<std::vector<std::uint8_t>, 3> codes_;
  std::array<std::vector<double>, dim == 3 ? 11 : 8> numbers_;
};

/// Returns the verdicts' columns, and the last report if there was an epoch.
inline std::pair<nb::list, std::optional<nb::dict>> replay(Monitor<dim>& monitor, const Tables& tables,
                                                           const Column& epochs) {
  Player player(tables);
  VerdictColumns verdicts;
  std::optional<nb::dict> last;
  for (std::size_t epoch = 0; epoch < epochs.shape(0); ++epoch) {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    player.play_until(epochs(epoch), monitor);
    const auto& report = monitor.update(epochs(epoch));
    verdicts.append(report);
    // A sixteenth of the log tells how many rows are to come, which saves moving them as they grow.
    if (epoch == epochs.shape(0) / 16) verdicts.reserve(17);
    if (epoch + 1 == epochs.shape(0)) last = to_dict(report);
  }
  return {verdicts.release(), last};
}

}  // namespace rangeguard::python
