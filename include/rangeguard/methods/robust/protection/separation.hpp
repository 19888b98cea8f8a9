// Solution separation: for each cluster S of a few robots, what their links say of a level shift that they
// share.
//
//   C = diag(link noise) + R Λ⁻¹ Rᵀ + N diag(nuisance priors) Nᵀ,   with Λ⁻¹ the claims' noise
//   B = the sum of R's level columns over S,   P = (Bᵀ C⁻¹ B)⁻¹,   d = P Bᵀ C⁻¹ r
//
// There are fewer unknowns than links, so it works on their normal equations H e = h. Then
// Rᵀ C⁻¹ R = Λ − Λ H⁻¹ Λ and Rᵀ C⁻¹ r = Λ e.
#pragma once

#include <algorithm>
#include <array>

#include "rangeguard/core/spread.hpp"
#include "rangeguard/methods/robust/protection/levels.hpp"

namespace rangeguard::detail {

template <int Dim>
class Separation {
 public:
  static constexpr Index most = 32;  ///< members; any higher number stands for no member
  using Gradient = Axes<Dim, float>;

  /// `nuisances` are the variances of the ranges' scale and of their common bias.
  Separation(Index count, const Axes<2>& nuisances) : count_(count), size_(Dim * count + 2) {
    std::fill_n(matrix_.begin(), blocks(size_) * lanes, Row{});
    for (int k = 0; k < 2; ++k) set_prior(size_ - 2 + Index(k), 1 / nuisances[k]);
  }

  /// Fills a member's rows of H, given the variance of its error in the absence of a cluster.
  /// for_each_link(add, couple) calls add(gradient, weight, residual, range, members) for each of its links,
  /// where `range` is its length or else zero, and then couple(member, gradient) for each of the link's
  /// others.
  template <class ForEachLink>
  void add_member(Index member, const Spread& variance, const ForEachLink& for_each_link) {
    for (int axis = 0; axis < Dim; ++axis)
      set_prior(unknown(member, axis), stiffness_of<Dim>(variance)[axis]);
    Symmetric<Dim, float> own;
    Symmetric<2, float> nuisances;
    Gradient weighted, by_scale, by_bias, pull;
    Axes<2, float> nuisance_pull;
    for_each_link(
        [&](const Gradient& gradient, float weight, float residual, float range, float members) {
          const Axes<2, float> common{range, float(range > 0)};
          weighted = weight * gradient;
          own.add(gradient, weight);
          by_scale += common.x * weighted;
          by_bias += common.y * weighted;
          pull += residual * weighted;
          nuisances.add(common, weight / members);  // each of them adds it
          nuisance_pull += weight / members * residual * common;
        },
        [&](Index other, const Gradient& gradient) {
          unrolled<Dim>(
              [&](int axis) { add(matrix_[unknown(member, axis)], other, weighted[axis] * gradient); });
        });
    add(matrix_[unknown(member, 0)], member, {own.xx, own.xy, own.xz});
    add(matrix_[unknown(member, 1)], member, {own.xy, own.yy, own.yz});
    if (Dim == 3) add(matrix_[unknown(member, 2)], member, {own.xz, own.yz, own.zz});
    const Index scale = size_ - 2, bias = size_ - 1;
    add(matrix_[scale], member, by_scale);
    add(matrix_[bias], member, by_bias);
    add(pull_, member, pull);
    at(matrix_[scale], scale) += nuisances.xx;
    at(matrix_[bias], scale) += nuisances.xy;
    at(matrix_[bias], bias) += nuisances.yy;
    at(pull_, scale) += nuisance_pull.x;
    at(pull_, bias) += nuisance_pull.y;
  }

  /// Eliminates the nuisances and the heights, and sweeps the level errors (Goodnight, 1979). That leaves
  /// their part of −H⁻¹, and e in place of h.
  void solve() {
    const Index levels = 2 * count_;
    for (Index pivot = size_; pivot-- > 0;) {
      Row column = matrix_[pivot];
      for (Index k = pivot + 1; k < levels; ++k) at(column, k) = at(matrix_[k], pivot);
      const float inverse = 1 / (std::max)(at(column, pivot), priors_[pivot]);
      const float pull = at(pull_, pivot);
      at(column, pivot) = -1;
      matrix_[pivot] = {};
      const Index used = blocks((std::max)(pivot, levels));
      const auto update = [&](Index block, auto kept) {
        const Floats scaled = inverse * column[block];
        pull_[block] = kept * pull_[block] - pull * scaled;
        for (Index first = block * lanes; first < used * lanes; first += lanes) {
          Row* const rows = &matrix_[first];
          const float* const factors = &at(column, first);
          unrolled<lanes>([&](Index k) { rows[k][block] = kept * rows[k][block] - factors[k] * scaled; });
        }
      };
      // A level pivot's column is written anew.
      const auto others = collect<Floats>([&](std::size_t k) { return k != pivot % lanes; });
      for (Index block = 0; block < used; ++block)
        block == pivot / lanes ? update(block, others) : update(block, 1.0F);
    }
    for (Index row = 0; row < levels; ++row) {
      for (Index k = 0; k < row; ++k) at(matrix_[k], row) = at(matrix_[row], k);
    }
  }

  /// Takes in one member after another, once it is solved.
  class SharedShift {
   public:
    explicit SharedShift(const Separation& joint) : joint_(joint) {}

    void add(Index member) {
      const Index x = 2 * member, y = x + 1;
      const Row& by_x = joint_.matrix_[x];
      const Row& by_y = joint_.matrix_[y];
      const float prior = joint_.priors_[x];
      information_.xx += double(prior * (1 - rounding + prior * at(by_x, x) + 2 * at(by_x_, x)));
      information_.yy += double(prior * (1 - rounding + prior * at(by_y, y) + 2 * at(by_y_, y)));
      information_.xy += double(prior * (prior * at(by_x, y) + at(by_x_, y) + at(by_y_, x)));
      score_ += double(prior) * Axes<2>::of(&at(joint_.pull_, x));
      for (Index block = 0; block < blocks(2 * joint_.count_); ++block) {
        by_x_[block] += prior * by_x[block];
        by_y_[block] += prior * by_y[block];
      }
    }

    /// d and P.
    Ellipse estimate() const {
      const double determinant = information_.xx * information_.yy - square(information_.xy);
      if (!(information_.xx > 0 && determinant > 0)) return Ellipse::blind();
      const Symmetric<2> covariance = information_.adjugate().scaled(1 / determinant);
      return {covariance.times(score_), covariance};
    }

   private:
    const Separation& joint_;
    std::array<Floats, 2 * most / lane_count<float>> by_x_{},
        by_y_{};  ///< its members' rows of −Λ H⁻¹, summed
    Symmetric<2> information_;
    Axes<2> score_;
  };

 private:
  static constexpr Index lanes = lane_count<float>;
  static constexpr float rounding = 3e-6F;  ///< the share of its information that floats may have made up

  static constexpr Index blocks(Index entries) { return (entries + lanes - 1) / lanes; }
  static constexpr Index spare = Dim * most + 2;  ///< a column for robots that are no members
  using Row = std::array<Floats, (spare + 1) / lanes + 1>;

  /// The level errors come first, then the heights, and last the two nuisances.
  Index unknown(Index member, int axis) const {
    return axis < 2 ? 2 * member + Index(axis) : 2 * count_ + member;
  }
  template <class Floats>
  static float& at(Floats& row, Index k) {
    return reinterpret_cast<float*>(&row)[k];
  }
  template <class Floats>
  static const float& at(const Floats& row, Index k) {
    return reinterpret_cast<const float*>(&row)[k];
  }
  void add(Row& row, Index member, const Gradient& values) const {
    float* const level = &at(row, member < most ? unknown(member, 0) : spare);
    level[0] += values.x;
    level[1] += values.y;
    if (Dim == 3) at(row, member < most ? unknown(member, 2) : spare) += values.z;
  }
  void set_prior(Index k, double stiffness) { at(matrix_[k], k) += priors_[k] = float(stiffness); }

  Index count_;
  Index size_;  ///< unknowns
  std::array<float, spare> priors_;
  Row pull_{};
  std::array<Row, sizeof(Row) / sizeof(float)> matrix_;
};

}  // namespace rangeguard::detail
