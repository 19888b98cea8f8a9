// Options from Python, and results to it. A result is a dict of copies, so none refers to a monitor's memory.
#pragma once

#include <nanobind/eigen/dense.h>
#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <initializer_list>
#include <map>
#include <optional>
#include <rangeguard/rangeguard.hpp>
#include <string>
#include <vector>

namespace rangeguard::python {

namespace nb = nanobind;

inline constexpr int dim = RANGEGUARD_DIM;
using Point = Vector<dim>;

/// Throws std::out_of_range for a name that is no option; the Python side has refused those.
inline Options to_options(const nb::dict& given) {
  static const std::map<std::string, double Options::*> numbers = {
      {"position_sigma", &Options::position_sigma}, {"vertical_sigma", &Options::vertical_sigma},
      {"range_sigma", &Options::range_sigma},       {"alert_limit", &Options::alert_limit},
      {"integrity_risk", &Options::integrity_risk}, {"bearing_sigma", &Options::bearing_sigma},
      {"tdoa_sigma", &Options::tdoa_sigma},         {"angle_sigma", &Options::angle_sigma},
      {"persistence", &Options::persistence},       {"max_age", &Options::max_age},
      {"forget_after", &Options::forget_after}};
  Options options;
  for (const auto [key, value] : given) {
    const auto name = nb::cast<std::string>(key);
    if (name == "max_searches") {
      options.max_searches = nb::cast<std::size_t>(value);
    } else {
      options.*numbers.at(name) = nb::cast<double>(value);
    }
  }
  return options;
}

struct Field {
  template <class Value>
  Field(const char* key, const Value& original) : name(key), value(nb::cast(original, nb::rv_policy::copy)) {}

  const char* name;
  nb::object value;
};

inline nb::dict fields(std::initializer_list<Field> list) {
  nb::dict result;
  for (const Field& field : list) result[field.name] = field.value;
  return result;
}

inline nb::dict to_dict(const Verdict<dim>& verdict) {
  return fields({{"id", verdict.id},
                 {"status", to_string(verdict.status)},
                 {"reason", to_string(verdict.reason)},
                 {"reported", verdict.reported},
                 {"correction", verdict.correction},
                 {"integrity", verdict.integrity},
                 {"bound_horizontal", verdict.bound_horizontal},
                 {"bound_vertical", verdict.bound_vertical},
                 {"range_bias", verdict.range_bias},
                 {"clock_offset", verdict.clock_offset}});
}

inline nb::dict to_dict(const SuspectLink& link) {
  return fields({{"sensor", link.sensor}, {"from_", link.from}, {"to", link.to}, {"excess", link.excess}});
}

inline nb::dict to_dict(const Formation<dim>::Robot& robot) {
  return fields(
      {{"smallest_alert_limit", robot.smallest_alert_limit}, {"weak_direction", robot.weak_direction}});
}

template <class Item>
nb::list to_dicts(const std::vector<Item>& items) {
  nb::list list;
  for (const Item& item : items) list.append(to_dict(item));
  return list;
}

/// Takes a copy, since making Python's objects can let another thread in, which may update the monitor.
inline nb::dict to_dict(Report<dim> report) {  // NOLINT(performance-unnecessary-value-param)
  nb::list set_aside;
  for (const Cause cause : all_causes) set_aside.append(report.set_aside[cause]);
  return fields({{"time", report.time},
                 {"alarm", report.alarm},
                 {"majority", report.majority},
                 {"integrity", report.integrity},
                 {"range_bias", report.range_bias},
                 {"range_scale", report.range_scale},
                 {"range_sigma", report.range_sigma},
                 {"robots", to_dicts(report.robots)},
                 {"anchors", to_dicts(report.anchors)},
                 {"suspect_links", to_dicts(report.suspect_links)},
                 {"set_aside", set_aside}});
}

inline nb::dict to_dict(const SolveResult& result) {
  return fields({{"converged", result.converged},
                 {"reason", to_string(result.reason)},
                 {"iterations", result.iterations},
                 {"steps", result.steps},
                 {"primal_residual", result.primal_residual},
                 {"dual_residual", result.dual_residual}});
}

inline nb::dict to_dict(const Formation<dim>& formation) {
  return fields(
      {{"smallest_alert_limit", formation.smallest_alert_limit}, {"robots", to_dicts(formation.robots)}});
}

inline nb::dict to_dict(const Calibration& calibration) {
  return fields({{"range_scale", calibration.range_scale},
                 {"range_bias", calibration.range_bias},
                 {"radio_biases", calibration.radio_biases}});
}

inline std::optional<nb::dict> to_dict(const std::optional<Fix<dim>>& fix) {
  if (!fix) return std::nullopt;
  return fields({{"position", fix->position}, {"covariance", fix->covariance}});
}

}  // namespace rangeguard::python
