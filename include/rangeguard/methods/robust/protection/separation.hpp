// Solution separation: for each cluster S of a few robots, what their links say of a level shift that they
// share.
//
//   C = diag(link noise) + R diag(claim noise) Rᵀ + N diag(nuisance priors) Nᵀ
//   B = the sum of R's level columns over S,   P = (Bᵀ C⁻¹ B)⁻¹,   d = P Bᵀ C⁻¹ r
//
// There are fewer unknowns than links, so it works on their normal equations H e = h. With each unknown in
// its own sigmas, Rᵀ C⁻¹ R = I − H⁻¹ and Rᵀ C⁻¹ r = H⁻¹ h.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "rangeguard/core/slice.hpp"
#include "rangeguard/core/spread.hpp"
#include "rangeguard/methods/robust/protection/levels.hpp"

namespace rangeguard::detail {

template <int Dim>
class Separation {
 public:
  static constexpr Index most = 32;  ///< robots

  struct Member {
    Axes<Dim> position;
    Spread variance;  ///< of its error, in the absence of a cluster
  };

  /// A robot's part in a link.
  struct End {
    Index member = 0;
    Axes<Dim> gradient;
  };

  /// `nuisances` are the variances of the ranges' scale and of their common bias.
  Separation(Slice<const Member> members, const std::array<double, 2>& nuisances)
      : members_(members), levels_(2 * Index(members.size())), size_(Dim * Index(members.size()) + 2) {
    for (Index k = 0; k < members.size(); ++k) {
      sigmas_[2 * k] = sigmas_[2 * k + 1] = float(std::sqrt(members.first[k].variance.horizontal));
      if (Dim == 3) sigmas_[levels_ + 2 + k] = float(std::sqrt(members.first[k].variance.vertical));
    }
    for (Index k = 0; k < 2; ++k) sigmas_[levels_ + k] = float(std::sqrt(nuisances[k]));
    std::fill_n(matrix_.begin(), start(size_), Floats{});
    for (Index k = 0; k < size_; ++k) add_to(k, k, 1);
  }

  /// `ends` are in the order of their members. `range` is the length of a range, and zero for any other
  /// sensor.
  template <std::size_t Count>
  void add_link(const std::array<End, Count>& ends, double residual, double weight, double range,
                bool agrees) {
    std::array<Index, Dim * Count + 2> columns;
    std::array<float, Dim * Count + 2> values;
    std::size_t count = 0;
    const auto put = [&](Index column, double value) {
      columns[count] = column;
      values[count++] = float(value) * sigmas_[column];
    };
    for (const End& end : ends) {
      for (const End& other : ends) linked_[end.member] |= Set{agrees} << other.member;
      put(2 * end.member, end.gradient.x);
      put(2 * end.member + 1, end.gradient.y);
    }
    put(levels_, range);
    put(levels_ + 1, range > 0 ? 1 : 0);
    for (const End& end : ends) {
      if (Dim == 3) put(levels_ + 2 + end.member, end.gradient.z);
    }
    unrolled<Dim * Count + 2>([&](std::size_t a) {
      const float weighted = float(weight) * values[a];
      pull_[columns[a]] += weighted * float(residual);
      for (std::size_t b = 0; b <= a; ++b) add_to(columns[a], columns[b], weighted * values[b]);
    });
  }

  /// Factors H = U D Uᵀ from the last unknown back, so that heights and nuisances drop out.
  void solve() {
    for (Index pivot = size_; pivot-- > 0;) {
      const Floats* const row = &matrix_[start(pivot)];
      pivots_[pivot] = 1 / (std::max)(at(pivot, pivot), 1.0F);
      for (Index k = 0; k < pivot; ++k) {
        const float factor = at(pivot, k) * pivots_[pivot];
        if (factor == 0) continue;
        subtract(&matrix_[start(k)], factor, row, k);
        pull_[k] -= factor * pull_[pivot];
      }
    }
    Column scale{};
    for (Index k = 0; k < levels_; ++k) {
      set(scale, k, std::sqrt(pivots_[k]));
      set(score_, k, pull_[k] * std::sqrt(pivots_[k]));
    }
    // Column c of D^-1/2 U⁻¹ is what a shift of unknown c adds to a cluster.
    for (Index c = 0; c < levels_; ++c) {
      shifts_[c] = {};
      set(shifts_[c], c, 1);
      for (Index k = 0; k < c; ++k) subtract(shifts_[c].data(), at(c, k) * pivots_[c], shifts_[k].data(), k);
    }
    for (Index c = 0; c < levels_; ++c) {
      for (Index block = 0; block <= c / lanes; ++block) shifts_[c][block] *= scale[block] / sigmas_[c];
    }
  }

  /// The clusters about a robot are itself and the nearest others that hang together with it. grows(member)
  /// says whether one more may join. Calls visit(cluster, shift) for each of two robots or more, with the
  /// `Ellipse` of its shift.
  template <class Grows, class Visit>
  void for_each_cluster(Index centre, const Grows& grows, const Visit& visit) const {
    const auto count = Index(members_.size());
    std::array<Index, most> order;
    std::array<double, most> distances;
    for (Index k = 0; k < count; ++k)
      distances[k] = (members_.first[k].position - members_.first[centre].position).squared();
    std::array<Column, 2> sums{};
    double prior = 0;
    Set inside = 0;
    for (Set border = Set{1} << centre, size = 0; border != 0; ++size) {
      Index member = most;
      for (Index k = 0; k < count; ++k) {
        if ((border >> k & 1U) != 0 && (member == most || distances[k] < distances[member])) member = k;
      }
      order[size] = member;
      inside |= Set{1} << member;
      border = (border | linked_[member]) & ~inside;
      if (!grows(member)) return;
      prior += 1 / members_.first[member].variance.horizontal;
      std::array<Floats, 5> products{};
      for (Index block = 0; block * lanes < levels_; ++block) {
        const Floats x = sums[0][block] += shifts_[2 * member][block];
        const Floats y = sums[1][block] += shifts_[2 * member + 1][block];
        products = {products[0] + x * x, products[1] + y * y, products[2] + x * y,
                    products[3] + x * score_[block], products[4] + y * score_[block]};
      }
      if (size == 0) continue;
      const double most_known = (1 - rounding) * prior;
      const Symmetric<2> information{most_known - sum(products[0]), most_known - sum(products[1]),
                                     -sum(products[2])};
      const bool is_seen = information.xx > 0 && information.xx * information.yy > square(information.xy);
      const Symmetric<2> covariance = is_seen ? information.inverse() : Symmetric<2>{blind, blind};
      visit(Slice<const Index>{order.data(), order.data() + size + 1},
            Ellipse(is_seen ? covariance.times(Axes<2>{sum(products[3]), sum(products[4])}) : Axes<2>{},
                    covariance));
    }
  }

 private:
  static constexpr Index lanes = lane_count<float>;
  static constexpr Index most_unknowns = Dim * most + 2;
  static constexpr double rounding = 3e-6;  ///< the share of its information that floats may have made up
  static constexpr double blind = square(max_coordinate);

  using Set = std::uint32_t;  ///< of members
  using Column = std::array<Floats, 2 * most / lanes>;

  /// Of a row of the lower triangle, in whole registers.
  static constexpr Index start(Index row) {
    const Index full = row / lanes;
    return lanes * full * (full + 1) / 2 + (row % lanes) * (full + 1);
  }

  static void set(Column& column, Index k, float value) { set_lane(column[k / lanes], k % lanes, value); }
  float at(Index row, Index column) const {
    return reinterpret_cast<const float*>(&matrix_[start(row)])[column];
  }
  void add_to(Index row, Index column, float value) {
    reinterpret_cast<float*>(&matrix_[start(row)])[column] += value;
  }

  /// Up to the entry `last`, and the rest of its register.
  static void subtract(Floats* row, float factor, const Floats* other, Index last) {
    for (Index block = 0; block <= last / lanes; ++block) row[block] -= factor * other[block];
  }

  Slice<const Member> members_;
  Index levels_;  ///< the unknowns are the level errors, the two nuisances, and the heights
  Index size_;
  std::array<float, most_unknowns> sigmas_;
  std::array<float, most_unknowns> pull_{};
  std::array<float, most_unknowns> pivots_;  ///< inverted
  std::array<Floats, start(most_unknowns)> matrix_;
  std::array<Column, 2 * most> shifts_;
  Column score_{};
  std::array<Set, most> linked_{};  ///< to each member, by a link that agrees
};

}  // namespace rangeguard::detail
