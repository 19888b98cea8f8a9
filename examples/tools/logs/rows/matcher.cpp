#include "logs/rows/matcher.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "logs/autopilot/conventions.hpp"

namespace rangeguard::tools {
namespace {

Layout usable_layout(const Shape& shape, const MatchOptions& options) {
  Layout layout = find_layout(shape, options);
  if (!layout.usable()) throw std::runtime_error(explain(layout, shape, options));
  return layout;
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
    sample.datum = layout().datum;
    sample.time = cells_.time(Role::time);
    if (layout()[Role::recorded]) arrival = cells_.time(Role::recorded);
    const bool blank_stamp = std::isnan(sample.time) || (sample.time == 0 && layout().dialect.message);
    sample.stamped = !blank_stamp || std::isnan(arrival);
    if (!sample.stamped) sample.time = arrival;
    sample.delay = stated(cells_.number(Role::delay));
    sample.time -= sample.delay;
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
  if (std::isnan(value[2]) && (sample.geodetic || layout().dialect.autopilot)) sample.drop_height();
  const double status = cells_.number(Role::status);
  if (status < 0 || fix_type < flat_fix || cells_.number(Role::valid) == 0 ||
      std::isinf(sample.accuracy.horizontal))
    value = nowhere;
  constexpr double status_unknown = -2;
  if (status == status_unknown) {
    warn_once(
        doubts_status_,
        "a NavSatFix status of -2 (unknown) counts as no fix. It is the default since ROS 2 Jazzy: have the "
        "driver set the status, or pass --position-fields status=:0 to trust every fix.");
  }
  if (sample.datum == HeightDatum::sea_level)
    sample.geoid_height = cells_.number(Role::ellipsoid_height) - value[2];
  if (layout()[Role::origin_0]) read_origin(sample);
}

void Matcher::read_origin(NamedSample& sample) {
  sample.has_own_origin = true;
  if (cells_.number(Role::has_origin) == 0) return;
  for (std::size_t i = 0; i < sample.origin.size(); ++i)
    sample.origin[i] = cells_.number(nth(Role::origin_0, i));
  if (cells_.number(Role::has_origin_height) == 0) sample.origin[2] = no_number;
  if (std::isnan(sample.origin[1])) sample.origin = nowhere;
}

void Matcher::read_accuracy(NamedSample& sample) {
  const std::optional<Source>& sigma = layout()[Role::sigma];
  const double horizontal = cells_.number(Role::sigma), vertical = cells_.number(Role::vertical_sigma);
  const bool is_eph = sigma && is_among(lower_case(sigma->title), "eph receiver.eph");
  sample.accuracy =
      is_eph ? accuracy_per_axis(horizontal, vertical) : Accuracy{stated(horizontal), stated(vertical)};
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
    if (std::abs(yaw) > past_a_full_turn)
      warn_once(doubts_yaw_, "yaw goes past a full turn. If it is in degrees, name it yaw_deg.");
    turn = {std::cos(yaw / 2), 0, 0, std::sin(yaw / 2)};
  }
  const std::optional<Rotation> unit = normalized(turn);
  if (!unit) return;
  turn = *unit;
  const std::optional<Source>& height = layout()[Role::value_2];
  if (layout().dialect.autopilot || (height && height->negated)) turn = from_north_east_down(turn);
  sample.kind = SampleKind::attitude;
  sample.value = {};
  samples_.push_back(sample);
}

void Matcher::warn_once(bool& warned, const char* warning) {
  if (!std::exchange(warned, true)) cells_.warnings().emplace_back(warning);
}

void Matcher::read_range(NamedSample& sample) {
  if (layout()[Role::radio]) sample.robots[2] = cells_.name(Role::radio);
  if (cells_.number(Role::status) > 0) {
    sample.value[0] = no_number;
    warn_once(doubts_status_, "ranges whose status is not 0 have failed, and count as no reading.");
  }
  if (!layout().dialect.message) return;
  const double shortest = cells_.number(Role::shortest);
  const double longest = cells_.number(Role::longest);
  // Many drivers leave both limits at zero.
  if (longest > shortest && (sample.value[0] < shortest || sample.value[0] > longest))
    sample.value[0] = no_number;
}

}  // namespace rangeguard::tools
