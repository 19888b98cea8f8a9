#pragma once

#include <functional>
#include <iosfwd>
#include <string>

#include "common/epoch.hpp"
#include "common/monitors.hpp"
#include "common/robot_names.hpp"

namespace rangeguard::tools {

/// The columns that --details adds: the alarm, the reason and the corrected position.
struct VerdictDetails {
  bool wanted = false;
  std::function<Point(const Point&)> to_geodetic{};  ///< for input in latitude and longitude
};

/// Writes the verdicts' CSV, one row for each robot and epoch, with decimals enough for the stated noise.
class VerdictWriter {
 public:
  /// Writes the header. `out` and `names` must outlive the writer; `names` may grow meanwhile.
  VerdictWriter(std::ostream& out, const RobotNames& names, const MonitorSettings& settings,
                VerdictDetails details = {});

  /// An anchor has a row only while it is faulty.
  void write(const Epoch& epoch);

 private:
  void append_row(const Epoch& epoch, const std::string& time, const RobotRow& robot);
  void append_details(const Epoch& epoch, const RobotRow& robot);
  void append_coordinate(double value, int decimals);
  void append_number(double value);
  void append_bound(double value);

  std::ostream& out_;
  const RobotNames& names_;
  VerdictDetails details_;
  bool has_height_;
  int decimals_;
  double steps_per_metre_;
  std::string rows_;
};

}  // namespace rangeguard::tools
