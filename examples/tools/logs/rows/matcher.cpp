#include "logs/rows/matcher.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

namespace rangeguard::tools {
namespace {

Layout usable_layout(const Shape& shape, const MatchOptions& options) {
  Layout layout = find_layout(shape, options);
  if (!layout.usable()) throw std::runtime_error(explain(layout, shape, options));
  return layout;
}

/// From a body that is forward, right, down in a world that is north, east, down, to ours.
Rotation from_north_east_down(const Rotation& turn) {
  const auto [w, x, y, z] = turn;
  const double half = std::sqrt(0.5);
  return {half * (w + z), half * (x + y), half * (x - y), half * (w - z)};
}

/// Zero, which states nothing, in place of NaN and the negative values that mean "unknown".
double stated(double sigma) {
  return sigma > 0 ? sigma : 0;
}

}  // namespace

Matcher::Matcher(const Shape& shape, const MatchOptions& options)
    : Matcher(usable_layout(shape, options), options) {}

Matcher::Matcher(Layout layout, const MatchOptions& options)
    : cells_(std::move(layout), options), subject_(options.subject) {}

std::vector<bool> Matcher::used_fields(std::size_t count) const {
  std::vector<bool> used(count);
  for (const std::optional<Source>& source : layout().sources) {
    if (!source) continue;
    for (const std::size_t field : source->fields) used.at(field) = true;
  }
  return used;
}

bool Matcher::match(const Row& row, double arrival) {
  samples_.clear();
  const std::size_t elements = cells_.start(row);
  const std::optional<Source>& main_value = layout()[Role::value_0];
  const bool repeats = main_value && main_value->kind == Source::Kind::each_element;
  for (std::size_t element = 0; element < elements; ++element) {
    cells_.move_to(element);
    if (repeats && cells_.is_blank(Role::value_0)) continue;  // a table has columns for the longest array
    NamedSample sample;
    sample.kind = subject_ <= Subject::attitude ? static_cast<SampleKind>(subject_) : SampleKind::position;
    sample.geodetic = layout().geodetic;
    sample.time = cells_.time(Role::time);
    if (layout()[Role::recorded]) arrival = cells_.time(Role::recorded);
    const bool blank_stamp = std::isnan(sample.time) || (sample.time == 0 && layout().dialect.message);
    sample.stamped = !blank_stamp || std::isnan(arrival);
    if (!sample.stamped) sample.time = arrival;
    for (std::size_t i = 0; i < sample.value.size(); ++i) {
      sample.value[i] = cells_.number(nth(Role::value_0, i));
      if (layout()[nth(Role::name_0, i)]) sample.robots[i] = cells_.name(nth(Role::name_0, i));
    }
    if (subject_ == Subject::position || subject_ == Subject::attitude) add_attitude(sample);
    if (subject_ == Subject::position) read_position(sample);
    if (subject_ == Subject::range) read_range(sample);
    if (subject_ != Subject::attitude) samples_.push_back(sample);
  }
  if (!problem().empty()) samples_.clear();
  return problem().empty();
}

void Matcher::read_position(NamedSample& sample) {
  Point& value = sample.value;
  if (layout().dialect.autopilot && !sample.geodetic) value = {value[1], value[0], -value[2]};
  read_accuracy(sample);
  constexpr double flat_fix = 2;  // MAVLink's GPS_FIX_TYPE_2D_FIX, and PX4's
  const double fix_type = cells_.number(Role::fix_type);
  if (fix_type == flat_fix || cells_.number(Role::height_valid) == 0) value[2] = no_number;
  // A receiver may well lack the height alone. In a table of x, y and z, an empty z is a broken row.
  if (std::isnan(value[2]) && (sample.geodetic || layout().dialect.autopilot))
    sample.accuracy.vertical = std::numeric_limits<double>::infinity();
  if (cells_.number(Role::status) < 0 || fix_type < flat_fix || cells_.number(Role::valid) == 0 ||
      std::isinf(sample.accuracy.horizontal)) {
    value.fill(no_number);
  }
}

void Matcher::read_accuracy(NamedSample& sample) {
  const std::optional<Source>& sigma = layout()[Role::sigma];
  const double per_axis =
      sigma && lower_case(sigma->title) == "eph" ? std::sqrt(0.5) : 1;  // PX4 sums both axes in it
  sample.accuracy = {stated(cells_.number(Role::sigma)) * per_axis,
                     stated(cells_.number(Role::vertical_sigma))};
  if (!layout()[Role::variance_x] || cells_.number(Role::covariance_type) == 0) return;
  const double variance =
      std::max(stated(cells_.number(Role::variance_x)), stated(cells_.number(Role::variance_y)));
  if (!sigma) sample.accuracy.horizontal = std::sqrt(variance);
  if (!layout()[Role::vertical_sigma])
    sample.accuracy.vertical = std::sqrt(stated(cells_.number(Role::variance_z)));
}

void Matcher::add_attitude(NamedSample sample) {
  if (!layout()[Role::qw] && !layout()[Role::yaw]) return;
  Rotation& turn = sample.attitude;
  turn = {cells_.number(Role::qw), cells_.number(Role::qx), cells_.number(Role::qy), cells_.number(Role::qz)};
  // A ROS message holds exactly this when its sender knows no attitude.
  if (layout().dialect.message && !layout().dialect.autopilot && turn == Rotation{1, 0, 0, 0}) return;
  if (std::isnan(turn[0])) {
    const double yaw = cells_.number(Role::yaw);
    constexpr double past_a_full_turn = 7;  // rad
    if (std::abs(yaw) > past_a_full_turn && !std::exchange(doubts_yaw_, true))
      cells_.warnings().emplace_back("yaw goes past a full turn. If it is in degrees, name it yaw_deg.");
    turn = {std::cos(yaw / 2), 0, 0, std::sin(yaw / 2)};
  }
  const double norm =
      std::sqrt(turn[0] * turn[0] + turn[1] * turn[1] + turn[2] * turn[2] + turn[3] * turn[3]);
  constexpr double most_rounding = 0.1;
  if (!(std::abs(norm - 1) < most_rounding)) return;
  for (double& part : turn) part /= norm;
  const std::optional<Source>& height = layout()[Role::value_2];
  if (layout().dialect.autopilot || (height && height->negated)) turn = from_north_east_down(turn);
  sample.kind = SampleKind::attitude;
  sample.value = {};
  samples_.push_back(sample);
}

void Matcher::read_range(NamedSample& sample) {
  if (!layout().dialect.message) return;
  const double shortest = cells_.number(Role::shortest);
  const double longest = cells_.number(Role::longest);
  // Many drivers leave both limits at zero.
  if (longest > shortest && (sample.value[0] < shortest || sample.value[0] > longest))
    sample.value[0] = no_number;
}

}  // namespace rangeguard::tools
