// The library in one dimension, for the classes in ../src/rangeguard, which check every argument and are the
// public face. _native3.pyi has the types.
#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "convert.hpp"
#include "replay.hpp"

namespace rangeguard::python {
namespace {

using Ranges = Range<dim>;
using Places = std::vector<Point>;
using Links = std::vector<std::array<Index, 2>>;

Eigen::Quaterniond to_quaternion(const Eigen::Vector4d& xyzw) {
  return Eigen::Quaterniond(xyzw);
}

template <class Listener>
void receive(Listener& self, const nb::bytes& message) {
  self.receive(static_cast<const std::uint8_t*>(message.data()), message.size());
}

/// With the calls that `Monitor` and `Agent` share.
template <class Judge>
nb::class_<Judge> bind_judge(nb::module_& module, const char* name) {
  return nb::class_<Judge>(module, name)
      .def("add_anchor", &Judge::add_anchor)
      .def("add_radio", [](Judge& self, RobotId radio, RobotId robot,
                           const Point& offset) { self.add_radio(radio, robot, offset); })
      .def("add_range", [](Judge& self, double time, RobotId from, RobotId to, double metres,
                           double sigma) { self.add_range(time, from, to, metres, sigma); })
      .def("remove", &Judge::remove)
      .def("reset", &Judge::reset)
      .def("calibration", [](const Judge& self) { return to_dict(self.calibration()); })
      .def("set_calibration",
           [](Judge& self, double scale, double bias, const std::map<RobotId, double>& radios) {
             self.set_calibration({scale, bias, radios});
           })
      .def("add_bearing", &Judge::add_bearing)
      .def("add_tdoa", &Judge::add_tdoa)
      .def("add_angle", &Judge::add_angle);
}

void bind_monitor(nb::module_& module) {
  using Self = Monitor<dim>;
  bind_judge<Self>(module, "Monitor")
      .def("__init__", [](Self* self, const nb::dict& options) { new (self) Self(to_options(options)); })
      .def(
          "add_position",
          [](Self& self, double time, RobotId id, const Point& position, double horizontal, double vertical) {
            self.add_position(time, id, position, {horizontal, vertical});
          })
      .def("add_attitude",
           [](Self& self, double time, RobotId id, const Eigen::Vector4d& xyzw) {
             self.add_attitude(time, id, to_quaternion(xyzw));
           })
      .def("update", [](Self& self, double time) { return to_dict(self.update(time)); })
      .def("fix", [](const Self& self, RobotId id) { return to_dict(self.fix(id)); })
      .def("replay", &replay);
}

void bind_agent(nb::module_& module) {
  using Self = Agent<dim>;
  bind_judge<Self>(module, "Agent")
      .def("__init__",
           [](Self* self, RobotId id, const nb::dict& options) { new (self) Self(id, to_options(options)); })
      .def("add_position",
           [](Self& self, double time, const Point& position, double horizontal, double vertical) {
             self.add_position(time, position, {horizontal, vertical});
           })
      .def("add_attitude", [](Self& self, double time,
                              const Eigen::Vector4d& xyzw) { self.add_attitude(time, to_quaternion(xyzw)); })
      .def("receive", &receive<Self>)
      .def("update", [](Self& self, double time) { return to_dict(self.update(time)); })
      .def("message",
           [](const Self& self) { return nb::bytes(self.message().data(), self.message().size()); })
      .def("fix", [](const Self& self) { return to_dict(self.fix()); })
      .def("report", [](const Self& self) { return to_dict(self.report()); });
  module.attr("rounds_per_epoch") = Robust<>{}.rounds_per_epoch();
}

void bind_tally(nb::module_& module) {
  using Self = Tally<dim>;
  nb::class_<Self>(module, "Tally")
      .def("__init__", [](Self* self, const nb::dict& options) { new (self) Self(to_options(options)); })
      .def("receive", &receive<Self>)
      .def("update", [](Self& self, double time) { return to_dict(self.update(time)); });
}

void bind_formation(nb::module_& module) {
  module.def(
      "check_formation",
      [](const Places& robots, const std::optional<Links>& links, const Places& anchors,
         const nb::dict& given) {
        const Options options = to_options(given);
        return to_dict(links ? check_formation(robots, *links, anchors, options)
                             : check_formation(robots, anchors, options));
      },
      nb::arg(), nb::arg().none(), nb::arg(), nb::arg());
}

std::vector<Measurement<Ranges>> to_measurements(const Links& links, const std::vector<double>& metres) {
  std::vector<Measurement<Ranges>> ranges(links.size());
  for (std::size_t k = 0; k < links.size(); ++k) ranges[k] = {links[k], metres.at(k)};
  return ranges;
}

template <class Solver>
auto corrections_of(const Solver& solver, std::size_t robots) {
  Eigen::Matrix<double, Eigen::Dynamic, dim, Eigen::RowMajor> rows(robots, dim);
  for (Index robot = 0; robot < robots; ++robot) rows.row(robot) = solver.correction(robot).transpose();
  return rows;
}

void bind_solvers(nb::module_& module) {
  using System = Jacobian<Ranges>;
  nb::class_<System>(module, "Jacobian")
      .def("__init__",
           [](System* self, const Places& positions, const Links& links, const std::vector<double>& metres) {
             new (self) System(linearize(positions, to_measurements(links, metres)));
           })
      .def("residual", &System::residual)
      .def("to_dense", [](const System& self) { return Eigen::MatrixXd(self.to_sparse()); });
  nb::class_<Admm<Ranges>>(module, "Admm")
      .def(nb::init<>())
      .def(nb::init<double>())
      .def("corrections", [](const Admm<Ranges>& self) { return corrections_of(self, self.robots()); })
      .def("start", &Admm<Ranges>::start)
      .def("iterate", &Admm<Ranges>::iterate)
      .def("solve", [](Admm<Ranges>& self, double tolerance, int cap) {
        return to_dict(self.solve({tolerance, cap}));
      });
  nb::class_<Scp<Ranges>>(module, "Scp")
      .def(nb::init<>())
      .def(nb::init<double>())
      .def("solve", [](Scp<Ranges>& self, const Places& reported, const Links& links,
                       const std::vector<double>& metres, double tolerance, int cap) {
        const auto result =
            self.solve(reported, to_measurements(links, metres), StoppingRule(tolerance, cap));
        return std::pair(to_dict(result), corrections_of(self, reported.size()));
      });
}

void bind_names(nb::module_& module) {
  nb::list reasons;
  for (const Reason reason : all_reasons) reasons.append(to_string(reason));
  module.attr("reasons") = reasons;
  module.attr("version") = version_string;
}

}  // namespace
}  // namespace rangeguard::python

NB_MODULE(RANGEGUARD_MODULE, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace rangeguard::python;
  bind_monitor(module);
  bind_agent(module);
  bind_tally(module);
  bind_formation(module);
  bind_solvers(module);
  bind_names(module);
}
