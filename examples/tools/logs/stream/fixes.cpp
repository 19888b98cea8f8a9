#include "logs/stream/fixes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <string>
#include <utility>

#include "logs/rows/values.hpp"

namespace rangeguard::tools {
namespace {

constexpr int votes_needed = 3;

bool is_stock_value(double value) {
  constexpr double beyond_any_frame = 9e7;  // m; earth-centred and UTM coordinates reach 1e7
  constexpr std::array<double, 13> stock = {9999,        9999.9,      9999.99,    99999, 99999.9,
                                            999999,      9999999,     32767,      32768, 65535,
                                            2147483.647, 2147483.648, 4294967.295};
  const double size = std::abs(value);
  if (size < stock[0]) return false;
  return !(size < beyond_any_frame) || std::find(stock.begin(), stock.end(), size) != stock.end();
}

}  // namespace

bool is_no_fix(const Point& point, bool geodetic) {
  if (geodetic) return !(std::abs(point[0]) <= 90 && std::abs(point[1]) <= 360) || is_at_origin(point);
  // Rounder values are real places too, unless both coordinates have them.
  const double size = std::abs(point[0]);
  const bool twin =
      point[0] == point[1] && (size == 999 || size == 999.9 || size == 1e5 || size == 1e6 || size == 1e7);
  return twin || is_stock_value(point[0]) || is_stock_value(point[1]);
}

const char* failed_range_cause(double metres) {
  // The limits of 16- and 32-bit counts of millimetres, centimetres, decimetres and metres, and rows of
  // nines.
  static const std::map<double, std::string> causes = [] {
    std::map<double, std::string> all;
    for (const char* text :
         {"65.535", "327.67",      "655.35",      "999",         "999.9",       "999.99",     "3276.7",
          "6553.5", "9999",        "9999.9",      "9999.99",     "32767",       "65535",      "99999",
          "999999", "2147483.647", "4294967.295", "21474836.47", "42949672.95", "2147483647", "4294967295"})
      all[plain_number(text)] = std::string(text) + " m, a stock value for a failed range";
    return all;
  }();
  constexpr double rounding = 1e-7;  // of a float
  if (!(metres > 65)) return nullptr;
  const auto nearest = causes.lower_bound(metres * (1 - rounding));
  return nearest != causes.end() && nearest->first <= metres * (1 + rounding) ? nearest->second.c_str()
                                                                              : nullptr;
}

Point origin_among(const std::vector<FirstFix>& fixes) {
  std::vector<Point> places;
  for (const FirstFix& fix : fixes) {
    if (!std::isfinite(fix.time)) continue;
    Point& place = places.emplace_back(fix.point);
    if (is_stock_value(place[2])) place[2] = std::numeric_limits<double>::quiet_NaN();
  }
  return middle_of(places);
}

FixFilter::FixFilter(const std::vector<FirstFix>& first_fixes, std::optional<LocalFrame> frame, int dimension,
                     double reach, const Rig& rig)
    : frame_(std::move(frame)), dimension_(dimension), reach_(reach) {
  for (const FirstFix& fix : first_fixes) robots_.push_back({fix.point});
  for (const Rig::Radio& radio : rig.radios) carriers_[radio.id] = radio.robot;
  for (const Rig::Anchor& anchor : rig.anchors)
    state_of(anchor.id) = {anchor.position, anchor.position, true};
}

FixFilter::Robot& FixFilter::state_of(RobotId id) {
  if (id >= robots_.size()) robots_.resize(std::size_t{id} + 1);
  return robots_[id];
}

bool FixFilter::clean(Sample& position) {
  Point& point = position.value;
  Robot& state = state_of(position.robots[0]);
  if (dimension_ == 2) point[2] = position.accuracy.vertical = 0;
  if (std::isnan(point[2]) && std::isinf(position.accuracy.vertical)) {
    const bool has_height = !is_at_origin(state.last_away) && !is_stock_value(state.last_away[2]);
    point[2] = has_height ? state.last_away[2] : frame_ ? frame_->origin[2] : 0;
  }
  const bool no_fix = is_no_fix(point, frame_.has_value()) || is_stock_value(point[2]);
  state.in_doubt =
      !no_fix && is_at_origin(point) && std::hypot(state.last_away[0], state.last_away[1]) > reach_;
  if (!state.in_doubt) state.votes = 0;
  state.latest = point;
  state.placed = !no_fix && (!state.in_doubt || state.votes >= votes_needed);
  if (!state.placed) {
    point.fill(std::numeric_limits<double>::quiet_NaN());
    return false;
  }
  if (!is_at_origin(point)) state.last_away = point;
  if (frame_ && dimension_ == 2) point[2] = frame_->origin[2];
  if (frame_) point = frame_->to_local(point);
  if (dimension_ == 2) point[2] = 0;
  return true;
}

void FixFilter::hear(const Sample& range) {
  std::array<RobotId, 2> ends = {range.robots[0], range.robots[1]};
  for (RobotId& end : ends) {
    if (const auto carrier = carriers_.find(end); carrier != carriers_.end()) end = carrier->second;
    if (end >= robots_.size()) return;
  }
  for (const std::size_t end : {0U, 1U}) {
    Robot& robot = robots_[ends[end]];
    const Robot& other = robots_[ends[1 - end]];
    if (!robot.in_doubt || !other.placed) continue;
    const Point& there = other.latest;
    const double expected = std::hypot(there[0], there[1], there[2] - robot.latest[2]);
    const int vote = std::abs(range.value[0] - expected) <= reach_ ? 1 : -1;
    robot.votes = std::clamp(robot.votes + vote, -votes_needed, 3 * votes_needed);
  }
}

}  // namespace rangeguard::tools
