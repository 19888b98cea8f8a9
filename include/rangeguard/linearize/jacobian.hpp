#pragma once

#include <Eigen/SparseCore>
#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

#include "rangeguard/linearize/system.hpp"

namespace rangeguard {

/// The block-sparse system R x = z: one block row per measurement, one block column per robot.
template <class Model>
struct Jacobian {
  using Scalar = ScalarOf<Model>;
  using Linear = typename Model::Linear;

  struct Block {
    std::array<Index, Linear::arity> robots;
    Linear linear;
  };

  Index robots = 0;
  std::vector<Block> blocks;

  /// R, with each robot's axes side by side.
  Eigen::SparseMatrix<Scalar> to_sparse() const {
    std::vector<Eigen::Triplet<Scalar>> entries;
    int row = 0;
    for (const Block& block : blocks) {
      for (const auto& gradient : block.linear.gradient) {
        for (std::size_t k = 0; k < Linear::arity; ++k) {
          const int column = static_cast<int>(block.robots[k]) * Linear::dimension;
          for (int axis = 0; axis < Linear::dimension; ++axis) {
            entries.emplace_back(row, column + axis, gradient[k][axis]);
          }
        }
        ++row;
      }
    }
    Eigen::SparseMatrix<Scalar> matrix(row, Eigen::Index{robots} * Linear::dimension);
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
  }

  /// z: measured minus predicted.
  Vector<Eigen::Dynamic, Scalar> residual() const {
    Vector<Eigen::Dynamic, Scalar> z(static_cast<Eigen::Index>(blocks.size() * Linear::rows));
    Eigen::Index row = 0;
    for (const Block& block : blocks) {
      for (const Scalar value : block.linear.residual) z[row++] = value;
    }
    return z;
  }
};

/// Linearizes every measurement at `positions`. One that cannot be used (a value that is not finite or not
/// plausible, a position that is not finite, one robot named twice) gets a block of zeros.
/// Throws std::invalid_argument if a measurement names a robot beyond `positions`.
template <class Model>
Jacobian<Model> linearize(const std::vector<VectorOf<Model>>& positions,
                          const std::vector<Measurement<Model>>& measurements) {
  using Linear = typename Model::Linear;
  Jacobian<Model> jacobian;
  jacobian.robots = static_cast<Index>(positions.size());
  jacobian.blocks.reserve(measurements.size());
  for (const auto& [robots, value] : measurements) {
    bool usable = detail::is_finite(value) && Model::plausible(value) && detail::all_different(robots);
    typename Linear::At at;
    for (std::size_t k = 0; k < Linear::arity; ++k) {
      if (robots[k] >= positions.size()) {
        throw std::invalid_argument("a measurement names robot " + std::to_string(robots[k]) +
                                    ", but there are only " + std::to_string(positions.size()) +
                                    " positions");
      }
      at[k] = positions[robots[k]];
      usable = usable && detail::is_finite(at[k]);
    }
    jacobian.blocks.push_back(
        {robots, usable ? detail::linearize_one<Model>(value, at) : Linear::degenerate()});
  }
  return jacobian;
}

namespace detail {

/// The largest of residual(block, row) in metres: each row is scaled as a range's is, whose gradients'
/// squares sum to 2. A row of zeros does not count.
template <class Model, class Residual>
double worst_misfit(const Jacobian<Model>& jacobian, const Residual& residual) {
  double worst = 0;
  for (std::size_t block = 0; block < jacobian.blocks.size(); ++block) {
    for (std::size_t row = 0; row < Model::Linear::rows; ++row) {
      double squared = 0;
      for (const auto& gradient : jacobian.blocks[block].linear.gradient[row])
        squared += double(gradient.squaredNorm());
      if (squared > 0) worst = (std::max)(worst, square(double(residual(block, row))) * 2 / squared);
    }
  }
  return std::sqrt(worst);
}

template <class Model>
double worst_misfit(const Jacobian<Model>& jacobian) {
  return worst_misfit(jacobian, [&](std::size_t block, std::size_t row) {
    return jacobian.blocks[block].linear.residual[row];
  });
}

}  // namespace detail

}  // namespace rangeguard
