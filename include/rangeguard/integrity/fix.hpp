#pragma once

#include "rangeguard/core/vector.hpp"

namespace rangeguard {

/// Where a robot's links alone put it, at the time of the last update. Its own claim has no part in it, so a
/// filter that made that claim may fuse it.
template <int Dim>
struct Fix {
  Vector<Dim> position = Vector<Dim>::Zero();
  Matrix<Dim> covariance = Matrix<Dim>::Zero();  ///< m²; it holds the errors of the neighbours too
};

}  // namespace rangeguard
