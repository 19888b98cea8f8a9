#pragma once

#include "rangeguard/methods/robust/standing.hpp"
#include "rangeguard/swarm/lifetime.hpp"

namespace rangeguard::detail {

/// The cheapest explanation of one robot's links, and what its alternatives leave open.
template <int Dim>
struct Finding {
  Belief belief = Belief::believed;
  Axes<Dim> offset;           ///< of the best position but the claim
  double bias = 0;            ///< m to add to its radio's
  double gain = 0;            ///< nats over the explanation held; zero if that stands
  Spread reach{};             ///< m from its position to the farthest alternative
  bool refuted = false;       ///< the links prefer another position to its claim
  bool accused = false;       ///< decisively so, and one beyond the alert limit
  bool doubted = false;       ///< an alternative beyond the alert limit is plausible
  bool contradicted = false;  ///< it may be the cause of a lasting disagreement
  bool searched = false;
};

/// What the `Explainer` keeps of a robot between epochs.
template <int Dim>
struct ReviewLog {
  Finding<Dim> finding;
  double reviewed_at = never;
  double searched_at = never;     ///< for another position
  double next_seeding = never;    ///< when it may next seed a search for a cluster
  double disputed_until = never;  ///< a plausible alternative moves it with a cluster
};

}  // namespace rangeguard::detail
