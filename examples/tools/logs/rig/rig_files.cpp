#include "logs/rig/rig_files.hpp"

#include <cmath>

#include "common/text.hpp"
#include "logs/csv/csv_table.hpp"
#include "logs/limits.hpp"
#include "logs/stream/fixes.hpp"

namespace rangeguard::tools {
namespace {

/// Calls `take` once for each name; it gives the cause if it refuses the row. A rig is typed by hand and is
/// trusted, so a row that cannot be used stops the run.
template <class Take>
void read_rig_rows(const std::string& path, const MatchOptions& options, LogRemarks& remarks, Take take) {
  if (path.empty()) return;
  const Table table = csv_table(open_bytes(path), printable(path), options);
  LogRemarks own;
  const auto reader = table.open(own);
  RobotNames seen;
  for (NamedSample row; reader->next(row);) {
    const auto refuse = [&](const std::string& cause) {
      throw std::runtime_error(table.where(row.place) + ": " + cause);
    };
    const std::string_view name = row.robots[0];
    if (name.empty()) refuse("the name is empty");
    if (name.size() > limits::name_bytes)
      refuse("the name is longer than the limit of " + counted(limits::name_bytes, "byte"));
    if (seen.find(name)) refuse(quote(name) + " is listed twice");
    if (seen.add(name) >= limits::robots) refuse("more than the limit of " + counted(limits::robots, "row"));
    if (const std::string cause = take(row); !cause.empty()) refuse(quote(name) + cause);
  }
  for (const std::string& warning : own.warnings) remarks.warn(warning);
  if (!own.set_aside.empty()) remarks.warn(table.name + ": its last row is incomplete, and is not used.");
  if (seen.size() == 0) remarks.warn(table.name + " holds no " + plural(options.subject) + ".");
}

Point local_position(const NamedRig::Anchor& anchor, const std::optional<LocalFrame>& frame, int dimension) {
  Point position = anchor.position;
  if (dimension == 3 && std::isnan(position[2])) {
    throw std::runtime_error("the positions have a height and the anchor " + quote(anchor.name) +
                             " has none; give it a z, or an alt");
  }
  if (dimension == 2) position[2] = frame ? frame->origin[2] : 0;
  if (frame) position = frame->to_local(position);
  if (dimension == 2) position[2] = 0;
  return position;
}

}  // namespace

void add_rig_flags(CommandLine& line, RigFlags& flags) {
  line.option("--anchors", flags.anchors, "FILE", "CSV: anchor,x,y[,z] or anchor,lat,lon[,alt]");
  line.option("--radios", flags.radios, "FILE", "CSV: radio,robot[,x,y[,z]], in the robot's body frame");
  line.option("--geoid-height", flags.geoid_height, "M",
              "Sea level's height above the ellipsoid here; brings all heights to sea level")
      .within(-largest_geoid_height, largest_geoid_height);
}

NamedRig read_rig(const RigFlags& flags, const FieldFlags& units, LogRemarks& remarks) {
  NamedRig rig;
  read_rig_rows(flags.anchors, MatchOptions(Subject::anchor, units), remarks, [&](const NamedSample& row) {
    rig.geodetic = row.geodetic;
    rig.datum = row.datum;
    rig.anchors.push_back({std::string(row.robots[0]), row.value});
    return is_no_fix(row.value, row.geodetic) || std::isinf(row.value[2]) ? " has no usable position" : "";
  });
  read_rig_rows(flags.radios, MatchOptions(Subject::radio, units), remarks, [&](const NamedSample& row) {
    constexpr double longest_arm = 100;  // m
    Point offset = row.value;
    for (double& coordinate : offset) coordinate = std::isnan(coordinate) ? 0 : coordinate;
    rig.radios.push_back({std::string(row.robots[0]), std::string(row.robots[1]), offset});
    if (row.robots[1].empty()) return " has no robot";
    if (std::isnan(row.value[0]) != std::isnan(row.value[1])) return " has only one of x and y";
    const bool near = std::hypot(offset[0], offset[1], offset[2]) <= longest_arm;
    return near ? "" : " is over 100 m from its robot's centre; name the unit in the header, as in x_mm";
  });
  return rig;
}

PlacedRig::PlacedRig(const NamedRig& named, const std::optional<LocalFrame>& frame, int dimension,
                     RobotNames& names) {
  if (!named.anchors.empty() && named.geodetic != frame.has_value()) {
    throw std::runtime_error(
        "of the anchors and the positions, only one is in latitude and longitude; give both in one frame");
  }
  for (const NamedRig::Anchor& anchor : named.anchors)
    rig_.anchors.push_back({names.add(anchor.name), local_position(anchor, frame, dimension)});
  for (const NamedRig::Radio& radio : named.radios) names.add(radio.robot);
  for (const NamedRig::Radio& radio : named.radios) {
    std::string name = radio.name;
    while (names.find(name)) name.insert(0, "radio ");
    const Point offset = {radio.offset[0], radio.offset[1], dimension == 3 ? radio.offset[2] : 0};
    rig_.radios.push_back({names.add(name), names.add(radio.robot), offset});
    radio_names_.add(radio.name);
  }
}

const Rig::Radio* PlacedRig::radio(std::string_view name) const {
  const auto place = rig_.radios.empty() ? std::nullopt : radio_names_.find(name);
  return place ? &rig_.radios[*place] : nullptr;
}

}  // namespace rangeguard::tools
