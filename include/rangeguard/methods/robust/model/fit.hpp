// A link as a term of the system: linearized, weighed, and held against the robots' present offsets.
#pragma once

#include <array>
#include <cstddef>

#include "rangeguard/admm/objective.hpp"
#include "rangeguard/core/transpose.hpp"
#include "rangeguard/methods/robust/assumptions.hpp"

namespace rangeguard::detail {

/// Between the two directions of a range.
struct Dispute {
  bool is_open = false;
  std::array<bool, 2> self_serving{};  ///< that robot's reading fits the claims
};

template <std::size_t Width>
struct Fit {
  bool agrees() const { return squared_sigmas < float(square(sigmas::agreement)); }

  /// For each of its robots: 1, or the loss if it disagrees, over the variance of all but that robot's own
  /// position. Zero where the others are no witnesses.
  std::array<float, Width> information{};
  float weight = 0;  ///< likewise, over the variance of the link alone
  float squared_sigmas = 0;
  float age = 0;                        ///< s
  float length = 0;                     ///< m between its first two robots
  std::array<bool, Width> muted_for{};  ///< that robot can learn nothing from it
  bool muted = false;                   ///< for any of its robots
  bool worthless = false;               ///< stuck, degenerate, or the word of a forger alone
  bool fresh = false;
  bool stuck = false;
  bool is_plain = false;  ///< it is fresh and agrees, and nothing is to be said against it
  Dispute dispute;
};

/// A range's `PairTerm`. Floats will do, since it holds no position.
template <int Dim>
struct alignas(64) RangeTerm {  // a cache line
  static constexpr bool is_range = true;
  static constexpr std::size_t width = 2;

  Axes<Dim, float> gradient_of(std::size_t role) const { return sign_of<float>[role] * gradient; }
  void weigh(const Squares& objective, double weight) { gain = float(objective.gain(weight)); }

  /// Calls visit(robot, role) for each robot but that of the edge.
  template <class Visit>
  static void for_each_other(const Edge& edge, const Visit& visit) {
    visit(edge.other, 1U - edge.role);
  }

  Axes<Dim, float> gradient;
  float residual = 0;
  float gain = 0;
  float dual = 0;
  float bend = 0;  ///< see `Sight`
  Fit<2> fit;
};

/// Of any other model.
template <int Dim, std::size_t Width>
struct OtherTerm : WideTerm<Dim, Width> {
  static constexpr bool is_range = false;
  static constexpr std::size_t width = Width;

  Axes<Dim> gradient_of(std::size_t role) const { return Axes<Dim>::of(this->gradients[role]); }
  void weigh(const Squares& objective, double weight) { objective.weigh(*this, weight); }

  template <class Visit>
  void for_each_other(const Edge& edge, const Visit& visit) const {
    for (std::size_t role = 0; role < this->arity; ++role) {
      if (role != edge.role) visit(this->robots[role], role);
    }
  }

  Fit<Width> fit;
};

/// For ADMM's rows: lane k takes terms[k].
template <class Number, int Dim, std::size_t Count>
auto in_lanes(const std::array<const RangeTerm<Dim>*, Count>& terms) {
  struct {
    Axes<Dim, Number> gradient;
    Number residual, gain, dual;
    std::array<Number, 2> unused;  ///< they are loaded in fours
  } several;
  load_lanes(several, terms);
  return several;
}

}  // namespace rangeguard::detail
