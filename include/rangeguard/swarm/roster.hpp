#pragma once

#include <algorithm>
#include <utility>

#include "rangeguard/core/buckets.hpp"
#include "rangeguard/core/flat_index.hpp"
#include "rangeguard/swarm/course.hpp"
#include "rangeguard/swarm/screening.hpp"
#include "rangeguard/swarm/source_clock.hpp"

namespace rangeguard::detail {

/// The robots and anchors that are known now, in flat arrays. `State` is what the method keeps of each.
template <int Dim, class State>
class Roster {
 public:
  /// A robot or an anchor.
  struct Node : Course<Dim> {
    RobotId id = 0;
    Index row = 0;  ///< among the report's robots or anchors, whose order outlasts changes of place here
    bool is_anchor = false;
    double heard = never;  ///< when there was last a reason to keep it
    SourceClock clock;
  };

  explicit Roster(const Options& given) : options(given) { validate(options); }

  Index size() const { return static_cast<Index>(nodes.size()); }
  Index robot_count() const { return static_cast<Index>(ids_by_row_.size()); }
  Index anchor_count() const { return size() - robot_count(); }
  Index find(RobotId id) const { return index_.find({id}); }
  bool has_fix(Index node) const { return nodes[node].has_fix(); }

  /// It waits for the next update, which knows the time that its stamp is to be held against.
  void add_position(double time, RobotId id, const Vector<Dim>& position, const Accuracy& accuracy) {
    if (const auto cause = screen_position(time, position, accuracy)) return set_aside.add(*cause);
    if (waiting_.size() >= room_for(nodes.capacity())) file_positions(false);
    waiting_.append({time, Axes<Dim>::of(position), accuracy, id});
  }

  /// For a position whose stamp is known to be on the monitor's clock. It does not wait.
  void file_position(double time, RobotId id, const Vector<Dim>& position, const Accuracy& accuracy) {
    if (const auto cause = screen_position(time, position, accuracy)) return set_aside.add(*cause);
    file({time, Axes<Dim>::of(position), accuracy, id, enrol(id)});
  }

  /// A second call is a new survey.
  void add_anchor(RobotId id, const Vector<Dim>& position) {
    require_point(position, "an anchor's position");
    if (find(id) == no_index || !nodes[find(id)].is_anchor) remove_node(id);
    const Index anchor = find(id) == no_index ? append(id, true) : find(id);
    static_cast<Course<Dim>&>(nodes[anchor]) = Course<Dim>::fixed_at(Axes<Dim>::of(position));
    states[anchor] = {};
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

  /// For `Locality`, which sees to the links.
  void exchange(Index a, Index b) {
    std::swap(nodes[a], nodes[b]);
    std::swap(states[a], states[b]);
    std::swap(pasts[a], pasts[b]);
  }

  Options options;
  Clock clock;
  SetAside set_aside;
  FlatArray<Node> nodes;
  FlatArray<State> states;
  FlatArray<typename Course<Dim>::Past> pasts;

 protected:
  void reserve_nodes(std::size_t count) {
    nodes.reserve(count);
    states.reserve(count);
    pasts.reserve(count);
    ids_by_row_.reserve(count);
    index_.reserve(count);
    waiting_.reserve(room_for(nodes.capacity()));
    by_robot_.reserve(count, waiting_.capacity());
  }

  /// Robot by robot, so that a large swarm's memory is gone through in order. Only an update, which has
  /// `moved_clock`, can tell that a stamp is wrong.
  void file_positions(bool moved_clock) {
    for (Waiting& sample : waiting_) sample.node = enrol(sample.id);
    by_robot_.fill(size(), [&](const auto& put) {
      for (const Waiting& sample : waiting_) put(sample.node, sample);
    });
    waiting_.clear();
    const auto is_earlier = [](const Waiting& a, const Waiting& b) { return a.time < b.time; };
    for (Index node = 0; node < size(); ++node) {
      if (node + ahead < size()) pasts[node + ahead].prefetch();
      nodes.prefetch(node + ahead);
      Slice<Waiting> samples = by_robot_[node];
      Waiting* kept = samples.first;
      for (Waiting& sample : samples) {
        if (correct_time(sample, moved_clock)) *kept++ = sample;
      }
      samples.last = kept;
      if (!std::is_sorted(samples.first, kept, is_earlier)) std::sort(samples.first, kept, is_earlier);
      for (const Waiting& sample : samples) file(sample);
    }
  }

  /// The time of a reading that this robot measured.
  double time_of(double stamp, RobotId measurer) const {
    const Index node = has_offsets_ ? find(measurer) : no_index;
    return node == no_index ? stamp : nodes[node].clock.nearest_to(clock.now(), stamp);
  }

  /// Drops the robots that have long been silent, and brings the others to the epoch's time.
  void call_roll() {
    const double now = clock.now();
    for (Index index = 0; index < size();) {
      Node& node = nodes[index];
      node.heard = (std::min)(node.heard, now);
      if (!node.is_anchor && now - node.heard > (std::max)(options.forget_after, node.usual_silence())) {
        remove(index);
        continue;
      }
      // A stamp from the future would shut out every true sample after it, so it goes.
      if (node.claim.time > now + future_tolerance) {
        set_aside.add(Cause::from_future);
        forget_claims(index);
      }
      node.advance(now, options);
      ++index;
    }
  }

  void forget_claims(Index node) {
    if (nodes[node].is_anchor) return;
    const Axes<Dim> position = nodes[node].claim.position;
    static_cast<Course<Dim>&>(nodes[node]) = {};
    nodes[node].claim.position = position;
    nodes[node].clock = {};
  }

  /// With the positions that wait for it.
  void remove_node(RobotId id) {
    const auto kept =
        std::remove_if(waiting_.begin(), waiting_.end(), [&](auto& each) { return each.id == id; });
    waiting_.resize(std::size_t(kept - waiting_.begin()));
    if (find(id) != no_index) remove(find(id));
  }

  /// Keeps the anchors, and nothing that was learned of them.
  void remove_robots() {
    waiting_.clear();
    for (Index node = size(); node-- > 0;) {
      states[node] = {};
      if (!nodes[node].is_anchor) remove(node);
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
    Axes<Dim> position;
    Accuracy accuracy;
    RobotId id = 0;
    Index node = no_index;
  };

  static constexpr Index ahead = 6;  ///< robots that are prefetched

  static std::size_t room_for(std::size_t robots) { return robots + 1024; }

  Index enrol(RobotId id) {
    const Index node = find(id);
    return node == no_index ? append(id, false) : node;
  }

  /// False if its stamp is a stray.
  bool correct_time(Waiting& sample, bool moved_clock) {
    Node& node = nodes[sample.node];
    const double stamp = sample.time - node.clock.offset();
    const auto time = moved_clock ? node.clock.correct(sample.time, node.claim.time, clock) : stamp;
    has_offsets_ = has_offsets_ || node.clock.offset() != 0;
    if (time) return sample.time = *time, true;
    set_aside.add(stamp > clock.now() ? Cause::from_future : Cause::out_of_order);
    node.heard = (std::max)(node.heard, clock.now());
    return false;
  }

  void file(const Waiting& sample) {
    Node& node = nodes[sample.node];
    if (node.is_anchor) return set_aside.add(Cause::impossible);
    node.heard = (std::max)({node.heard, sample.time, clock.now()});
    node.add(sample.time, sample.position, sample.accuracy, pasts[sample.node], options);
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
    pasts.resize(size());
    pasts.back().clear();
    return size() - 1;
  }

  /// The last of its kind takes its row.
  void remove(Index node) {
    const Index row = nodes[node].row;
    if (nodes[node].is_anchor) {
      for (Node& other : nodes)
        other.row = other.is_anchor && other.row + 1 == anchor_count() ? row : other.row;
    } else {
      nodes[find(ids_by_row_.back())].row = row;
      ids_by_row_.remove(row);
    }
    index_.erase({nodes[node].id});
    nodes.remove(node);
    states.remove(node);
    pasts.remove(node);
    if (node < size()) index_.set({nodes[node].id}, node);
    moved_ = true;
  }

  FlatArray<Waiting> waiting_;
  Buckets<Waiting> by_robot_;
  FlatIndex<1> index_;
  FlatArray<RobotId> ids_by_row_;
  bool moved_ = false;
  bool has_offsets_ = false;  ///< some robot's clock has stepped
};

}  // namespace rangeguard::detail
