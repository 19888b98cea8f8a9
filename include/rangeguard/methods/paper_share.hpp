#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/admm/relaxed.hpp"
#include "rangeguard/admm/x_step.hpp"
#include "rangeguard/core/flat_index.hpp"
#include "rangeguard/swarm/lifetime.hpp"

namespace rangeguard::detail {

/// One agent's share of the paper's ADMM: its own x-step, and its rows of the swarm's links. What it hears
/// holds no step or iteration number, so its neighbours may be anywhere in their own epochs.
template <class Swarm>
class PaperShare {
 public:
  /// Begins an SCP step on the terms that the swarm has just linearized.
  void open(Swarm& swarm, Index own) {
    own_ = own;
    take_terms(swarm);
    for (auto& state : swarm.states) state.origin = state.correction;
    Matrix<dim> curvature = Matrix<dim>::Zero();
    Point force = Point::Zero();
    for_each_row([&](Held& held) {
      const Term& term = held.row.term();
      const auto restarts = [&](Index robot) { return swarm.states[robot].restart; };
      if (std::any_of(term.robots.data(), term.robots.data() + term.arity, restarts)) held.row.set_duals(0);
      collect_news(swarm, held);
      dual_step(swarm, held);  // the violation is new, whatever was heard
      curvature += held.row.curvature();
      force += held.row.opening_force();
    });
    x_step_ = {curvature, Point::Zero()};
    x_step(swarm, force);
  }

  void iterate(Swarm& swarm) {
    for_each_row([&](Held& held) {
      if (collect_news(swarm, held)) dual_step(swarm, held);
    });
    x_step(swarm, Point::Zero());
  }

  /// Ends the step, and returns what a start policy is asked about.
  double close(const Swarm& swarm) {
    double largest = 0;
    for_each_row([&](Held& held) {
      const double dual = held.row.mean_dual();
      if (collect_news(swarm, held)) held.row.set_duals(dual);
      largest = (std::max)(largest, std::abs(dual) / double(held.row.term().arity));
    });
    return largest;
  }

  /// A row says nothing of the robot unless its other holders answer.
  bool is_answered_since(double time) const {
    return std::any_of(rows_.begin(), rows_.end(),
                       [&](const Held& held) { return held.is_active && held.answered >= time; });
  }

  template <class Dual>
  void hear(RobotId sender, const Dual& dual) {
    Key key{};
    std::copy_n(dual.robots.begin(), (std::min)(width, dual.robots.size()), key.begin());
    key.back() = dual.tag;
    const Index at = index_.find(key);
    for (std::size_t role = 0; at != no_index && role < rows_[at].row.term().arity; ++role) {
      if (key[role] == sender) rows_[at].row.hear(role, dual.value);
    }
  }

  template <class Duals>
  void tell(Duals& duals) {
    duals.clear();
    for_each_row([&](const Held& held) {
      auto& dual = duals.emplace_back();
      dual.tag = held.key.back();
      dual.robot_count = static_cast<std::uint8_t>(held.row.term().arity);
      std::copy_n(held.key.begin(), (std::min)(width, dual.robots.size()), dual.robots.begin());
      dual.value = held.row.own_dual();
    });
  }

 private:
  static constexpr int dim = Swarm::dimension;
  static constexpr std::size_t width = Swarm::Sensor::width;
  using Point = Vector<dim>;
  using Term = WideTerm<dim, width>;
  using Key = typename Swarm::OtherLink::Key;  ///< a range's has a tag of zero

  struct Held {
    Key key{};
    RelaxedRow<dim, width> row;
    double answered = never;
    bool is_active = false;  ///< an idle link keeps its duals, as in a monitor
  };

  template <class Visit>
  void for_each_row(const Visit& visit) {
    for (Held& held : rows_) {
      if (held.is_active) visit(held);
    }
  }

  void take_terms(const Swarm& swarm) {
    drop_dead_rows(swarm);
    if (own_ == no_index) return;
    for (const Edge& edge : swarm.system.pairs.of(own_)) {
      const auto& link = swarm.ranges.links[edge.term];
      const auto& pair = swarm.system.pairs.terms[edge.term];
      Term term;
      term.arity = 2;
      term.robots = {link.robots[0], link.robots[1]};
      term.gradients[0] = pair.gradient;
      term.gradients[1] = -pair.gradient;
      term.residual = pair.residual;
      term.gain = term.curvature = pair.gain;
      take({link.key[0], link.key[1]}, term, edge.role);
    }
    for (const Edge& edge : swarm.system.wides.of(own_))
      take(swarm.others.links[edge.term].key, swarm.system.wides.terms[edge.term], edge.role);
  }

  void take(const Key& key, const Term& term, std::size_t role) {
    if (index_.find(key) == no_index) {
      index_.set(key, static_cast<Index>(rows_.size()));
      rows_.append().key = key;
    }
    Held& held = rows_[index_.find(key)];
    held.row.linearize(term, role);
    held.is_active = true;
  }

  void drop_dead_rows(const Swarm& swarm) {
    for (Index k = 0; k < rows_.size();) {
      const Key key = rows_[k].key;
      const Index link = key.back() == 0 ? swarm.ranges.find({key[0], key[1]}) : swarm.others.find(key);
      if (link != no_index) {
        rows_[k++].is_active = false;
        continue;
      }
      index_.erase(key);
      rows_.remove(k);
      if (k < rows_.size()) index_.set(rows_[k].key, k);
    }
  }

  /// Whether the row has news, whose time it notes. Anchors, and agents that send no iterates, always answer.
  static bool collect_news(const Swarm& swarm, Held& held) {
    const Term& term = held.row.term();
    for (std::size_t role = 0; role < term.arity; ++role) {
      const Index robot = term.robots[role];
      if (swarm.nodes[robot].is_anchor || swarm.states[robot].stands_still) held.row.hear_echo(role);
    }
    if (held.row.has_news()) held.answered = swarm.clock.now();
    return held.row.has_news();
  }

  static void dual_step(const Swarm& swarm, Held& held) {
    held.row.dual_step(
        [&](Index robot) -> Point { return swarm.states[robot].correction - swarm.states[robot].origin; });
  }

  void x_step(Swarm& swarm, Point force) {
    if (own_ == no_index) return;
    for_each_row([&](const Held& held) { force += held.row.force(); });
    Point& correction = swarm.states[own_].correction;
    const Point next = x_step_(correction, force);
    for_each_row([&](Held& held) { held.row.follow(next - correction); });
    correction = next;
  }

  FlatArray<Held> rows_;
  FlatIndex<width + 1> index_;
  NormStep<dim> x_step_;
  Index own_ = no_index;
};

}  // namespace rangeguard::detail
