// The checks that every sample passes first. Each gives the cause for which to set it aside, if any.
#pragma once

#include <cmath>
#include <optional>
#include <stdexcept>
#include <string>

#include "rangeguard/core/accuracy.hpp"
#include "rangeguard/core/set_aside.hpp"
#include "rangeguard/models/range.hpp"

namespace rangeguard::detail {

template <int Dim>
std::optional<Cause> screen_position(double time, const Vector<Dim>& position, const Accuracy& accuracy) {
  bool finite = std::isfinite(time) && !std::isnan(accuracy.horizontal) && !std::isnan(accuracy.vertical);
  for (int axis = 0; axis < Dim; ++axis) finite = finite && std::isfinite(position[axis]);
  if (!finite) return Cause::not_finite;
  if (position.squaredNorm() > square(max_coordinate)) return Cause::impossible;
  return std::nullopt;
}

template <class Model>
std::optional<Cause> screen_reading(double time, const std::array<RobotId, Model::Linear::arity>& ids,
                                    const typename Model::Value& value) {
  if (!std::isfinite(time) || !is_finite(value)) return Cause::not_finite;
  if (!Model::plausible(value)) return Cause::impossible;
  if (!all_different(ids)) return Cause::self_link;
  return std::nullopt;
}

template <int Dim>
std::optional<Cause> screen_range(double time, RobotId from, RobotId to, double metres, double sigma) {
  if (!std::isfinite(sigma)) return Cause::not_finite;
  if (sigma < 0 || sigma > max_coordinate) return Cause::impossible;
  return screen_reading<Range<Dim>>(time, {from, to}, metres);
}

/// A survey or a mounting is a setting, not sensor data, so a bad one throws.
template <int Dim>
void require_point(const Vector<Dim>& point, const char* name) {
  if (screen_position(0, point, {}))
    throw std::invalid_argument(std::string(name) + " must be finite, and within 1e9 m");
}

}  // namespace rangeguard::detail
