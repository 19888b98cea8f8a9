#include "common/verdict_writer.hpp"

#include <algorithm>
#include <cmath>
#include <ostream>
#include <utility>

#include "common/text.hpp"

namespace rangeguard::tools {
namespace {

/// Enough to resolve a thousandth of the finest length that the user stated.
int decimals_for(const Options& options) {
  const double finest = std::min({options.position_sigma, options.range_sigma, options.alert_limit});
  return static_cast<int>(std::clamp(3 - std::floor(std::log10(finest)), 4.0, 12.0));
}

}  // namespace

VerdictWriter::VerdictWriter(std::ostream& out, const RobotNames& names, const MonitorSettings& settings,
                             VerdictDetails details)
    : out_(out),
      names_(names),
      details_(std::move(details)),
      has_height_(settings.dimension == 3),
      decimals_(decimals_for(settings.options)),
      steps_per_metre_(std::pow(10.0, decimals_)) {
  out_ << "time,robot,status,integrity,correction_x,correction_y"
       << (has_height_ ? ",correction_z,bound_horizontal,bound_vertical" : ",bound_horizontal");
  if (details_.wanted) out_ << (has_height_ ? ",alarm,reason,x,y,z" : ",alarm,reason,x,y");
  if (details_.wanted && details_.to_geodetic) out_ << (has_height_ ? ",lat,lon,alt" : ",lat,lon");
  out_ << '\n';
}

void VerdictWriter::write(const Epoch& epoch) {
  const std::string time = time_text(epoch.time);
  rows_.clear();
  for (const RobotRow& robot : epoch.robots) append_row(epoch, time, robot);
  for (const RobotRow& anchor : epoch.anchors) {
    if (anchor.status == Status::faulty) append_row(epoch, time, anchor);
  }
  out_ << rows_;
}

void VerdictWriter::append_row(const Epoch& epoch, const std::string& time, const RobotRow& robot) {
  rows_.append(time).append(",").append(csv_cell(names_[robot.id]));
  rows_.append(",").append(to_string(robot.status));
  append_number(robot.integrity);
  append_number(robot.correction[0]);
  append_number(robot.correction[1]);
  if (has_height_) append_number(robot.correction[2]);
  append_bound(robot.bound_horizontal);
  if (has_height_) append_bound(robot.bound_vertical);
  if (details_.wanted) append_details(epoch, robot);
  rows_ += '\n';
}

void VerdictWriter::append_details(const Epoch& epoch, const RobotRow& robot) {
  rows_.append(epoch.alarm ? ",1," : ",0,");
  if (robot.status != Status::healthy) rows_.append(csv_cell(to_string(robot.reason)));
  const std::size_t axes = has_height_ ? 3 : 2;
  Point place{};
  for (std::size_t i = 0; i < axes; ++i) {
    place[i] = robot.reported[i] + robot.correction[i];
    append_coordinate(place[i], decimals_);
  }
  if (!details_.to_geodetic) return;
  constexpr int more_for_degrees = 5;  // a degree is about 1e5 m
  place = details_.to_geodetic(place);
  for (std::size_t i = 0; i < axes; ++i)
    append_coordinate(place[i], decimals_ + (i < 2 ? more_for_degrees : 0));
}

/// Empty for a robot that is nowhere.
void VerdictWriter::append_coordinate(double value, int decimals) {
  rows_ += ',';
  if (std::isfinite(value)) append_fixed(rows_, value, decimals);
}

void VerdictWriter::append_number(double value) {
  rows_ += ',';
  append_fixed(rows_, value, decimals_);
}

/// Rounded up, so that it still holds.
void VerdictWriter::append_bound(double value) {
  append_number(std::ceil(value * steps_per_metre_) / steps_per_metre_);
}

}  // namespace rangeguard::tools
