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
#include <cstring>

#include "rangeguard/core/slice.hpp"
#include "rangeguard/core/spread.hpp"
#include "rangeguard/methods/robust/protection/levels.hpp"

namespace rangeguard::detail {

template <int Dim>
class Separation {
 public:
  static constexpr Index most = 32;  ///< robots
  using Gradient = Axes<Dim, float>;

  struct Member {
    Axes<Dim> position;
    Spread variance;  ///< of its error, in the absence of a cluster
  };
  /// A robot's part in a link.
  struct End {
    Index member = 0;
    Gradient gradient;
  };
  /// As one of its members sees it.
  struct Link {
    Gradient gradient;
    Slice<const End> others;
    float residual;
    float weight;
    float range;  ///< its length, or zero for any other sensor
    bool agrees;
  };

  /// `nuisances` are the variances of the ranges' scale and of their common bias.
  Separation(Slice<const Member> members, const std::array<double, 2>& nuisances)
      : members_(members), count_(Index(members.size())), size_(Dim * count_ + 2) {
    for (Index k = 0; k < count_; ++k) {
      const Gradient stiffness = Gradient::of(stiffness_of<Dim>(members.first[k].variance));
      for (int axis = 0; axis < Dim; ++axis) priors_[unknown(k, axis)] = stiffness[axis];
    }
    for (Index k = 0; k < 2; ++k) priors_[size_ - 2 + k] = float(1 / nuisances[k]);
    std::fill_n(matrix_.begin(), blocks(size_) * lanes, Row{});
    for (Index k = 0; k < size_; ++k) at(matrix_[k], k) = priors_[k];
  }

  /// Fills a member's rows of H. for_each_link(add) calls add(link) for each of its links.
  template <class ForEachLink>
  void add_links(Index member, const ForEachLink& for_each_link) {
    Symmetric<Dim, float> own;
    Symmetric<2, float> nuisances;
    Gradient by_scale, by_bias, pull;
    Axes<2, float> nuisance_pull;
    for_each_link([&](const Link& link) {
      const Gradient weighted = link.weight * link.gradient;
      const Axes<2, float> common{link.range, float(link.range > 0)};
      const float share = link.weight / float(1 + link.others.size());  // each of its members adds it
      own.add(link.gradient, link.weight);
      by_scale += common.x * weighted;
      by_bias += common.y * weighted;
      pull += link.residual * weighted;
      nuisances.add(common, share);
      nuisance_pull += share * link.residual * common;
      for (const End& other : link.others) {
        linked_[member] |= Set{link.agrees} << other.member;
        unrolled<Dim>([&](int axis) {
          add(matrix_[unknown(member, axis)], other.member, weighted[axis] * other.gradient);
        });
      }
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
  /// −H⁻¹ in the lower triangle, and e in place of h.
  void solve() {
    const Index levels = 2 * count_;
    Row others;  // ones, but for the pivot, whose column is written anew
    others.fill(splat(1));
    for (Index pivot = size_; pivot-- > 0;) {
      Row column = matrix_[pivot];
      for (Index k = pivot + 1; k < levels; ++k) at(column, k) = at(matrix_[k], pivot);
      const float inverse = 1 / (std::max)(at(column, pivot), priors_[pivot]);
      const float pull = at(pull_, pivot);
      at(column, pivot) = -1;
      matrix_[pivot] = {};
      at(others, pivot) = 0;
      const Index used = blocks((std::max)(pivot, levels));
      for (Index block = 0; block < used; ++block) {
        const Floats kept = others[block];
        const Floats scaled = inverse * column[block];
        pull_[block] = kept * pull_[block] - pull * scaled;
        for (Index first = block * lanes; first < used * lanes; first += lanes) {
          Row* const rows = &matrix_[first];
          const float* const factors = &at(column, first);
          unrolled<lanes>([&](Index k) { rows[k][block] = kept * rows[k][block] - factors[k] * scaled; });
        }
      }
      at(others, pivot) = 1;
    }
  }

  /// The clusters about a robot are itself and the nearest others that hang together with it. grows(member)
  /// says whether one more may join. Calls visit(cluster, shift) for each of two robots or more, with the
  /// `Ellipse` of its shift.
  template <class Grows, class Visit>
  void for_each_cluster(Index centre, const Grows& grows, const Visit& visit) {
    const std::array<Index, most> nearest = by_distance_from(centre);
    std::array<Index, most> cluster;
    Symmetric<2> information;
    Axes<2> score;
    Set inside = 0;
    for (Set border = Set{1} << centre, size = 0, first = 0; border != 0; ++size) {
      Index rank = first;
      while ((border >> nearest[rank] & 1U) == 0) ++rank;
      first += Index{rank == first};
      const Index member = cluster[size] = nearest[rank];
      inside |= Set{1} << member;
      border = (border | linked_[member]) & ~inside;
      if (!grows(member)) return;

      Symmetric<2, float> shared{at(matrix_[2 * member], 2 * member),
                                 at(matrix_[2 * member + 1], 2 * member + 1),
                                 at(matrix_[2 * member + 1], 2 * member)};
      const float prior = priors_[2 * member];
      shared = shared.scaled(prior);
      for (Index k = 0; k < size; ++k) {
        const Index row = 2 * (std::max)(member, cluster[k]), column = 2 * (std::min)(member, cluster[k]);
        const float theirs = priors_[2 * cluster[k]];
        shared.xx += 2 * theirs * at(matrix_[row], column);
        shared.yy += 2 * theirs * at(matrix_[row + 1], column + 1);
        shared.xy += theirs * (at(matrix_[row], column + 1) + at(matrix_[row + 1], column));
      }
      information.xx += double(prior) * (1 - rounding + double(shared.xx));
      information.yy += double(prior) * (1 - rounding + double(shared.yy));
      information.xy += double(prior * shared.xy);
      score += double(prior) * Axes<2>::of(&at(pull_, 2 * member));
      if (size == 0) continue;

      const bool is_seen = information.xx > 0 && information.xx * information.yy > square(information.xy);
      const Symmetric<2> covariance = is_seen ? information.inverse() : Symmetric<2>{blind, blind};
      visit(Slice<const Index>{cluster.data(), cluster.data() + size + 1},
            Ellipse(is_seen ? covariance.times(score) : Axes<2>{}, covariance));
    }
  }

 private:
  static constexpr Index lanes = lane_count<float>;
  static constexpr double rounding = 3e-6;  ///< the share of its information that floats may have made up
  static constexpr double blind = square(max_coordinate);
  static constexpr Index blocks(Index entries) { return (entries + lanes - 1) / lanes; }
  using Set = std::uint32_t;  ///< of members
  using Row = std::array<Floats, (Dim * most + 1) / lanes + 1>;

  /// The level errors come first, then the heights, and last the two nuisances.
  Index unknown(Index member, int axis) const {
    return axis < 2 ? 2 * member + Index(axis) : 2 * count_ + member;
  }
  static float& at(Row& row, Index k) { return reinterpret_cast<float*>(&row)[k]; }
  void add(Row& row, Index member, const Gradient& values) const {
    unrolled<Dim>([&](int axis) { at(row, unknown(member, axis)) += values[axis]; });
  }

  /// It counts the nearer ones for each, since the branches of a sort would cost more than all the rest.
  std::array<Index, most> by_distance_from(Index centre) const {
    std::array<std::int32_t, most> keys{}, ranks{};
    for (Index k = 0; k < count_; ++k) {
      const auto squared = float((members_.first[k].position - members_.first[centre].position).squared());
      std::memcpy(&keys[k], &squared, sizeof squared);  // the bits of positive floats are in their order
      keys[k] = (keys[k] & -std::int32_t{most}) + std::int32_t(k);
    }
    for (Index nearer = 0; nearer < count_; ++nearer) {
      for (Index k = 0; k < most; ++k) ranks[k] += std::int32_t{keys[nearer] < keys[k]};
    }
    std::array<Index, most> order{};
    for (Index k = 0; k < count_; ++k) order[Index(ranks[k])] = k;
    return order;
  }

  Slice<const Member> members_;
  Index count_;
  Index size_;  ///< unknowns
  std::array<float, Dim * most + 2> priors_;
  Row pull_{};
  std::array<Row, sizeof(Row) / sizeof(float)> matrix_;
  std::array<Set, most> linked_{};  ///< to each member, by a link that agrees
};

}  // namespace rangeguard::detail
