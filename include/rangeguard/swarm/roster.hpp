#pragma once

#include <algorithm>
#include <array>

#include "rangeguard/core/flat_array.hpp"
#include "rangeguard/core/flat_index.hpp"
#include "rangeguard/swarm/clock.hpp"
#include "rangeguard/swarm/motion.hpp"
#include "rangeguard/swarm/screening.hpp"

namespace rangeguard::detail {

/// The robots and anchors that are known now, in flat arrays. `State` is what the method keeps of each.
template <int Dim, class State>
class Roster {
 public:
  /// A robot, or an anchor: one whose claim is its survey, and never ages.
  struct Node {
    RobotId id = 0;
    Index row = 0;  ///< among the report's robots or anchors, whose order outlasts changes of place here
    bool is_anchor = false;
    double heard = never;  ///< when there was last a reason to keep it
    Claim<Dim> claim;
    Motion<Dim> motion;
  };

  explicit Roster(const Options& given) : options(given) { validate(options); }

  Index size() const { return static_cast<Index>(nodes.size()); }
  Index robot_count() const { return static_cast<Index>(ids_by_row_.size()); }
  Index anchor_count() const { return size() - robot_count(); }
  Index find(RobotId id) const { return index_.find({id}); }

  bool has_fix(Index node) const {
    return nodes[node].is_anchor || nodes[node].claim.is_fresh(clock.now(), options.max_age);
  }

  void add_position(double time, RobotId id, const Vector<Dim>& position, const Accuracy& accuracy) {
    if (const auto cause = screen_position(time, position, accuracy)) return set_aside.add(*cause);
    index_.prefetch({id});
    waiting_[waiting_count_++] = {time, id, Axes<Dim>::of(position), accuracy};
    if (waiting_count_ == waiting_.size()) file_positions();
  }

  /// A second call is a new survey.
  void add_anchor(RobotId id, const Vector<Dim>& position) {
    require_point(position, "an anchor's position");
    file_positions();
    if (find(id) != no_index && !nodes[find(id)].is_anchor) remove(find(id));
    const Index anchor = find(id) == no_index ? append(id, true) : find(id);
    nodes[anchor].claim.position = Axes<Dim>::of(position);
    states[anchor] = {};
  }

  /// In batches, so that cache misses overlap.
  void file_positions() {
    for (std::size_t k = 0; k < waiting_count_; ++k) {
      waiting_[k].node = find(waiting_[k].id);
      if (waiting_[k].node != no_index) prefetch(nodes[waiting_[k].node]);
    }
    for (std::size_t k = 0; k < waiting_count_; ++k) file(waiting_[k]);
    waiting_count_ = 0;
  }

  /// Gives a report a row for each robot and anchor.
  template <class AnyReport>
  void shape(AnyReport& report) const {
    report.robots.resize(robot_count());
    report.anchors.resize(anchor_count());
  }

  template <class AnyReport>
  auto& row_of(Index node, AnyReport& report) const {
    return (nodes[node].is_anchor ? report.anchors : report.robots)[nodes[node].row];
  }

  /// Starts to load a node's state and its row, if there is such a node.
  template <class AnyReport>
  void prefetch_for(Index node, AnyReport& report) const {
    if (node >= size()) return;
    prefetch(states[node]);
    prefetch(row_of(node, report));
  }

  /// For `Locality`, which sees to the links.
  void exchange(Index a, Index b) {
    std::swap(nodes[a], nodes[b]);
    std::swap(states[a], states[b]);
  }

  Options options;
  Clock clock;
  SetAside set_aside;
  FlatArray<Node> nodes;
  FlatArray<State> states;

 protected:
  void reserve_nodes(std::size_t count) {
    nodes.reserve(count);
    states.reserve(count);
    ids_by_row_.reserve(count);
    index_.reserve(count);
  }

  /// Drops the robots that have long been silent.
  void call_roll() {
    for (Index index = 0; index < size();) {
      Node& node = nodes[index];
      if (!node.is_anchor && clock.now() - node.heard > options.forget_after) {
        remove(index);
        continue;
      }
      // A stamp from the future would shut out every true sample after it, so it goes.
      if (node.claim.time > clock.now() + future_tolerance) {
        set_aside.add(Cause::from_future);
        node.claim.time = never;
      }
      if (node.heard > clock.now()) node.heard = clock.now();
      ++index;
    }
  }

  /// Whether any node has changed places since the last call.
  bool take_renumbered() { return std::exchange(moved_, false); }

  /// After `exchange`.
  void reindex() {
    for (Index node = 0; node < size(); ++node) index_.set({nodes[node].id}, node);
    moved_ = true;
  }

 private:
  struct Waiting {
    double time = 0;
    RobotId id = 0;
    Axes<Dim> position;
    Accuracy accuracy;
    Index node = no_index;
  };

  void file(const Waiting& sample) {
    Index index = sample.node == no_index ? find(sample.id) : sample.node;
    if (index == no_index) index = append(sample.id, false);
    Node& node = nodes[index];
    if (node.is_anchor) return set_aside.add(Cause::impossible);
    if (sample.time < node.claim.time) return set_aside.add(Cause::out_of_order);
    node.heard = (std::max)(node.heard, sample.time);
    node.motion.follow(node.claim, sample.time, sample.position, options);
    node.claim.accuracy = sample.accuracy;
  }

  Index append(RobotId id, bool is_anchor) {
    const Index row = is_anchor ? anchor_count() : robot_count();
    index_.set({id}, size());
    if (!is_anchor) ids_by_row_.append(id);
    Node& node = nodes.append();
    node.id = id;
    node.row = row;
    node.is_anchor = is_anchor;
    states.append();
    return size() - 1;
  }

  void remove(Index robot) {
    nodes[find(ids_by_row_.back())].row = nodes[robot].row;
    ids_by_row_.remove(nodes[robot].row);
    index_.erase({nodes[robot].id});
    nodes.remove(robot);
    states.remove(robot);
    if (robot < size()) index_.set({nodes[robot].id}, robot);
    moved_ = true;
  }

  std::array<Waiting, 32> waiting_{};
  std::size_t waiting_count_ = 0;
  FlatIndex<1> index_;
  FlatArray<RobotId> ids_by_row_;
  bool moved_ = false;
};

}  // namespace rangeguard::detail
