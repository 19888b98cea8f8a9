#include "logs/mavlink/vehicles.hpp"

#include <cmath>

#include "logs/rows/binary.hpp"

namespace rangeguard::tools {
namespace {

Matcher mavlink_matcher(Subject subject, const Shape& shape, const std::string& name) {
  MatchOptions options(subject, {});
  options.names = {name};
  return {shape, options};
}

/// A payload with its trailing zeros put back. Offsets are those on the wire, where the widest fields come
/// first.
class Payload {
 public:
  explicit Payload(std::string_view bytes) { bytes.copy(bytes_.data(), bytes_.size()); }

  Cell int32(std::size_t offset) const { return read(NumberType::Kind::whole, offset); }
  double uint32(std::size_t offset) const { return number_in(read(NumberType::Kind::natural, offset)); }
  double float32(std::size_t offset) const { return number_in(read(NumberType::Kind::real, offset)); }

 private:
  Cell read(NumberType::Kind kind, std::size_t offset) const {
    return NumberType{kind, 4}.read({bytes_.data() + offset, 4});
  }

  std::array<char, 64> bytes_{};
};

Rotation from_angles(double roll, double pitch, double yaw) {
  const double cr = std::cos(roll / 2), sr = std::sin(roll / 2);
  const double cp = std::cos(pitch / 2), sp = std::sin(pitch / 2);
  const double cy = std::cos(yaw / 2), sy = std::sin(yaw / 2);
  return {cr * cp * cy + sr * sp * sy, sr * cp * cy - cr * sp * sy, cr * sp * cy + sr * cp * sy,
          cr * cp * sy - sr * sp * cy};
}

void fill_cells(Row& row, std::initializer_list<Cell> cells) {
  row.reset(cells.size());
  auto field = row.cells.begin();
  for (const Cell& cell : cells) (field++)->push_back(cell);
}

}  // namespace

MavlinkVehicles::MavlinkVehicles(const std::string& name)
    : positions_(mavlink_matcher(Subject::position,
                                 {"mavlink/position", {"sysid", "lat_e7", "lon_e7", "alt_mm", "eph", "epv"}},
                                 name)),
      attitudes_(mavlink_matcher(Subject::attitude,
                                 {"mavlink/attitude", {"sysid", "q[0]", "q[1]", "q[2]", "q[3]"}}, name)) {}

Matcher* MavlinkVehicles::match(const MavlinkFrame& frame, double arrival) {
  constexpr std::uint8_t usual_autopilot = 1;  // MAV_COMP_ID_AUTOPILOT1
  System& system = systems_[frame.system];
  const bool is_position = frame.id == MavlinkId::global_position_int;
  if (is_position && (!system.autopilot || frame.component == usual_autopilot))
    system.autopilot = frame.component;
  if (frame.component != system.autopilot.value_or(usual_autopilot)) return nullptr;
  const Payload payload(frame.payload);
  if (is_position) {
    fill_cells(row_, {std::uint64_t{frame.system}, payload.int32(4), payload.int32(8), payload.int32(12),
                      system.accuracy.horizontal, system.accuracy.vertical});
    positions_.match(row_, arrival);
    return &positions_;
  }
  if (frame.id == MavlinkId::attitude) {
    system.sends_angles = true;
    return match_attitude(frame, from_angles(payload.float32(4), payload.float32(8), payload.float32(12)),
                          arrival);
  }
  if (frame.id == MavlinkId::attitude_quaternion && !system.sends_angles) {
    return match_attitude(
        frame, {payload.float32(4), payload.float32(8), payload.float32(12), payload.float32(16)}, arrival);
  }
  if (frame.id == MavlinkId::estimator_status) {
    system.accuracy = {payload.float32(32), payload.float32(36)};
    system.from_estimator = true;
  } else if (frame.id == MavlinkId::gps_raw_int && !system.from_estimator) {
    system.accuracy = {payload.uint32(34) / 1000, payload.uint32(38) / 1000};  // h_acc and v_acc, in mm
  }
  return nullptr;
}

Matcher* MavlinkVehicles::match_attitude(const MavlinkFrame& frame, const Rotation& turn, double arrival) {
  fill_cells(row_, {std::uint64_t{frame.system}, turn[0], turn[1], turn[2], turn[3]});
  attitudes_.match(row_, arrival);
  return &attitudes_;
}

}  // namespace rangeguard::tools
