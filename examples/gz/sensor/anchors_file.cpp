#include "sensor/anchors_file.hpp"

#include <cerrno>
#include <cstring>
#include <fstream>
#include <gz/sim/Util.hh>
#include <gz/sim/World.hh>
#include <stdexcept>

#include "common/text.hpp"

namespace rangeguard::gazebo {

std::string anchors_table(const std::vector<Radio>& radios, Positions positions,
                          const gz::sim::EntityComponentManager& ecm) {
  using Earth = gz::math::SphericalCoordinates;
  std::optional<Earth> earth;
  if (positions != Positions::pose)
    earth = gz::sim::World(gz::sim::worldEntity(ecm)).SphericalCoordinates(ecm);

  std::string table = earth ? "anchor,lat,lon,alt\n" : "anchor,x,y,z\n";
  for (const Radio& radio : radios) {
    if (radio.role != Radio::Role::anchor) continue;
    gz::math::Vector3d place = radio.position();
    if (earth) {
      place = earth->PositionTransform(place, Earth::LOCAL2, Earth::SPHERICAL);
      place.Set(GZ_RTOD(place.X()), GZ_RTOD(place.Y()), place.Z());
    }
    table += tools::csv_cell(radio.name);
    for (std::size_t axis = 0; axis < 3; ++axis)
      tools::append_fixed(table += ',', place[axis], earth && axis < 2 ? 9 : 4);
    table += '\n';
  }
  return table;
}

void write_anchors_file(const std::string& path, const std::string& table) {
  if (!(std::ofstream(path) << table << std::flush))
    throw std::runtime_error("cannot write <anchors_file> " + tools::quote(path) + ": " +
                             std::strerror(errno));
}

}  // namespace rangeguard::gazebo
