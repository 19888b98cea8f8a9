#include "logs/mavlink/vehicles.hpp"

#include <array>

#include "logs/autopilot/conventions.hpp"
#include "logs/rows/binary.hpp"

namespace rangeguard::tools {
namespace {

/// A payload with its trailing zeros put back. Offsets are those on the wire, where the widest fields come
/// first, and then the extensions.
class Payload {
 public:
  explicit Payload(std::string_view bytes) { bytes.copy(bytes_.data(), bytes_.size()); }

  double int32(std::size_t offset) const { return read({NumberType::Kind::whole, 4}, offset); }
  double natural(std::size_t offset, std::size_t width) const {
    return read({NumberType::Kind::natural, width}, offset);
  }
  double float32(std::size_t offset) const { return read({NumberType::Kind::real, 4}, offset); }
  std::uint32_t flags(std::size_t offset) const { return static_cast<std::uint32_t>(natural(offset, 2)); }

 private:
  double read(NumberType type, std::size_t offset) const {
    return number_in(type.read({bytes_.data() + offset, type.width}));
  }

  std::array<char, 64> bytes_{};
};

}  // namespace

void MavlinkVehicles::System::take_status(const MavlinkFrame& frame, double arrival) {
  const Payload payload(frame.payload);
  if (frame.id == MavlinkId::estimator_status) {
    accuracy = accuracy_per_axis(payload.float32(32), payload.float32(36));
    from_estimator = true;
    validity.hear_estimator(payload.flags(40), arrival);
  } else if (frame.id == MavlinkId::ekf_status_report) {
    validity.hear_estimator(payload.flags(20), arrival);
  } else if (frame.id == MavlinkId::gps_raw_int) {
    const double fix_type = payload.natural(28, 1), above_ellipsoid = payload.int32(30);
    validity.hear_receiver(fix_type);
    if (fix_type > 2 && above_ellipsoid != 0) geoid_height = (above_ellipsoid - payload.int32(16)) / 1000;
    if (!from_estimator)
      accuracy = accuracy_per_axis(payload.natural(34, 4) / 1000, payload.natural(38, 4) / 1000);
  } else if (frame.id == MavlinkId::system_time && payload.natural(0, 8) > 0) {
    boot_time = payload.natural(0, 8) / 1e6 - payload.natural(8, 4) / 1000;
  }
}

std::optional<NamedSample> MavlinkVehicles::read(const MavlinkFrame& frame, double arrival) {
  constexpr std::uint8_t usual_autopilot = 1;  // MAV_COMP_ID_AUTOPILOT1
  System& system = systems_[frame.system];
  const bool is_position = frame.id == MavlinkId::global_position_int;
  if (is_position && (!system.autopilot || frame.component == usual_autopilot))
    system.autopilot = frame.component;
  if (frame.component != system.autopilot.value_or(usual_autopilot)) return std::nullopt;
  system.take_status(frame, arrival);
  if (system.name.empty()) system.name = std::to_string(frame.system);

  const Payload payload(frame.payload);
  const double since_boot = payload.natural(0, 4) / 1000;
  if (is_position) {
    NamedSample fix = geodetic_fix(system.name, since_boot,
                                   {payload.int32(4) / 1e7, payload.int32(8) / 1e7, payload.int32(12) / 1000},
                                   HeightDatum::sea_level, system.accuracy);
    fix.geoid_height = system.geoid_height;
    system.validity.apply(fix, arrival);
    return fix;
  }
  std::optional<Rotation> turn;
  if (frame.id == MavlinkId::attitude) {
    system.sends_angles = true;
    turn = normalized(from_angles(payload.float32(4), payload.float32(8), payload.float32(12)));
  } else if (frame.id == MavlinkId::attitude_quaternion && !system.sends_angles) {
    turn = normalized({payload.float32(4), payload.float32(8), payload.float32(12), payload.float32(16)});
  }
  if (!turn) return std::nullopt;
  return attitude_sample(system.name, since_boot, from_north_east_down(*turn));
}

double MavlinkVehicles::boot_time(std::uint8_t system) const {
  const auto found = systems_.find(system);
  return found == systems_.end() ? no_number : found->second.boot_time;
}

}  // namespace rangeguard::tools
