#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>

#include "rangeguard/methods/robust/explanations/audit.hpp"
#include "rangeguard/methods/robust/explanations/review.hpp"
#include "rangeguard/methods/robust/explanations/triage.hpp"
#include "rangeguard/methods/robust/model/links.hpp"

namespace rangeguard::detail {

/// Fault detection and exclusion: lowers the cost of the whole swarm's explanation, one robot or cluster at a
/// time. It leaves every link fitted, and every robot with a survey and a finding, under the result.
template <class Scene, class Loss>
class Explainer {
 public:
  static constexpr int dim = Scene::dim;
  using Point = typename Scene::Point;

  explicit Explainer(const Loss& loss) : loss_(loss) {}

  void reserve(std::size_t robots) {
    surveys_.reserve(robots);
    marks_.reserve(robots);
    queue_.reserve(robots);
    changed_.reserve(robots);
    clusters_.reserve();
  }

  void reset() {
    turn_ = audits_ = 0;
    audited_at_ = never;
  }

  const Survey<dim>& survey_of(Index robot) const { return surveys_[robot]; }
  const Finding<dim>& finding_of(const Scene& scene, Index robot) const {
    return marks_[robot].has_finding ? scene.swarm.states[robot].reviews.finding : no_finding_;
  }

  template <class Execution>
  void explain(Scene& scene) {
    surveys_.resize(scene.swarm.size());
    marks_.resize(scene.swarm.size());
    changed_.resize(scene.swarm.size());
    std::iota(changed_.begin(), changed_.end(), 0);
    searches_left_ = scene.options().max_searches == 0 ? SIZE_MAX : scene.options().max_searches;
    scene.moved_anchors = 0;
    for (Index robot = 0; scene.swarm.anchor_count() > 0 && robot < scene.swarm.size(); ++robot)
      scene.moved_anchors += int{scene.is_moved_anchor(robot)};
    review_changed<Execution>(scene);
    search_clusters(scene);
    review_changed<Execution>(scene);
  }

  /// Now and then, from each robot in turn. Returns whether the calibration was given up.
  bool audit(Scene& scene) {
    if (std::abs(scene.now() - audited_at_) < assume::search_period || !is_worth_auditing(scene))
      return false;
    audited_at_ = scene.now();
    return audit_calibration(scene, clusters_, audits_++ % scene.swarm.size());
  }

 private:
  static constexpr int most_rounds = 8;  ///< in an epoch; the next one carries on

  static constexpr Index robots_per_seed = 1024;

  struct Marks {
    bool has_finding = false;
    bool is_due = false;  ///< for a review
    bool is_changed = false;
  };

  struct Pending {
    Index robot = 0;
    bool may_search = true;
  };

  template <class Priority>
  void sort_queue(const Priority& priority_of) {
    std::sort(queue_.begin(), queue_.end(), [&](const Pending& a, const Pending& b) {
      return std::pair{-priority_of(a.robot), a.robot} < std::pair{-priority_of(b.robot), b.robot};
    });
  }

  /// Reviews run side by side. Their findings are adopted from the greatest gain down, each only if its
  /// neighbours still stand as it saw them; the others are reviewed again.
  template <class Execution>
  void review_changed(Scene& scene) {
    const auto log_of = [&](Index robot) -> auto& {
      return scene.swarm.states[robot].reviews;
    };
    for (int round = 0; !changed_.empty(); ++round) {
      fill_queue<Execution>(scene);
      for_each_task<Execution>(Index(queue_.size()), [&](Index k) {
        ReviewLog<dim>& log = log_of(queue_[k].robot);
        log.finding = review(scene, queue_[k].robot, queue_[k].may_search);
        log.finding.doubted = log.finding.doubted || (log.finding.gain > 0 && round == most_rounds);
        log.reviewed_at = scene.now();
        if (log.finding.searched) log.searched_at = scene.now();
      });
      if (round == most_rounds) return;
      sort_queue([&](Index robot) { return log_of(robot).finding.gain; });
      for (const Pending& each : queue_) {
        const Finding<dim>& finding = log_of(each.robot).finding;
        if (finding.gain > 0 && !marks_[each.robot].is_changed)
          adopt(scene, each.robot, finding.belief, finding.offset, finding.bias);
      }
    }
  }

  /// Surveys the robots that have changed. Where searches are rationed, the worst fits get them.
  template <class Execution>
  void fill_queue(const Scene& scene) {
    for_each_inlined<Execution>(changed_.size(), [&](Index k) {
      const Index robot = changed_[k];
      const Survey<dim>& sums = surveys_[robot] = survey(scene, robot);
      const bool has_finding = needs_review(scene, robot, sums);
      marks_[robot] = {has_finding, has_finding && !finding_stands(scene, robot, sums)};
    });
    queue_.clear();
    for (const Index robot : changed_) {
      if (marks_[robot].is_due) queue_.append({robot});
    }
    changed_.clear();
    if (searches_left_ < queue_.size()) sort_queue([&](Index robot) { return surveys_[robot].misfit; });
    for (Pending& each : queue_) {
      const double since = scene.now() - scene.swarm.states[each.robot].reviews.searched_at;
      // An unlocated robot's links are too vague to disagree, so it is looked for now and then.
      const bool is_due = scene.peers[each.robot].is_unlocated()
                              ? since == 0 || since >= assume::search_period
                              : surveys_[each.robot].disagree > 0;
      each.may_search = is_due && searches_left_ > 0;
      searches_left_ -= each.may_search ? 1 : 0;
    }
  }

  /// The robots that may be beside a cluster take turns, a few in each epoch.
  void search_clusters(Scene& scene) {
    const Index robots = scene.swarm.size();
    for (Index unseen = robots, left = 1 + robots / robots_per_seed; left > 0 && unseen > 0; --unseen) {
      const Index seed = turn_ = turn_ + 1 < robots ? turn_ + 1 : 0;
      const bool is_strained = surveys_[seed].is_strained();
      double& next_seeding = scene.swarm.states[seed].reviews.next_seeding;
      if (!(marks_[seed].has_finding || is_strained) || scene.is_self_evident(seed) ||
          scene.now() < next_seeding)
        continue;
      const bool settled = scene.peers[seed].is_located() && !is_strained;
      next_seeding = scene.now() + (settled ? assume::settled_period : assume::search_period);
      if (!may_border_cluster(scene, seed, surveys_)) continue;
      --left;
      search_around(scene, seed, cluster_hint(scene, seed));
    }
  }

  /// Explains the robots around `seed` afresh, with a cluster off by about `hint` or its opposite: the seed
  /// may be in it, or beside it. A robot that has no claim stays as it is.
  void search_around(Scene& scene, Index seed, const Point& hint) {
    const Neighbourhood around(scene.swarm.system, seed, Neighbourhood::most,
                               [&](Index robot) { return scene.standing(robot).has_fix(); });
    clusters_.gather(scene, around, false);
    const auto rivals = clusters_.rivals(scene, around, hint);
    const Cluster<dim>& best = rivals[0];
    const double held =
        (std::min)(clusters_.held_cost(scene, around, best), clusters_.held_cost(scene, around, rivals[1]));
    const bool wins = best.cost < held - odds::plausible;
    const auto is_excluded = [&](Index robot) { return !scene.peers[robot].is_believed(); };
    const auto heads =
        wins ? best.faults()
             : std::size_t(std::count_if(around.members().begin(), around.members().end(), is_excluded));
    for (Index k = 0; k < around.size(); ++k) {
      const auto& peer = scene.peers[around[k]];
      const Point offset = wins ? best.offset_of(k, peer.offset) : peer.offset;
      const auto disputes = [&](const Cluster<dim>& rival) {
        const auto [shorter, longer] = std::minmax({offset.norm(), rival.offset_of(k, peer.offset).norm()});
        return rival_cost(scene, around, rival, heads) < (wins ? best.cost : held) + odds::plausible &&
               shorter < scene.limit() && longer > (std::max)(2 * shorter, scene.harmless());
      };
      if (std::any_of(rivals.begin(), rivals.end(), disputes)) {
        scene.swarm.states[around[k]].reviews.disputed_until = scene.now() + 2 * assume::search_period;
        scene.swarm.states[seed].reviews.next_seeding = scene.now() + assume::search_period;
      }
      const Belief belief = best.belief_in(k);
      if (wins && (belief != peer.belief || (offset - peer.offset).squared() > square(scene.harmless())))
        adopt(scene, around[k], belief, offset, 0);
    }
  }

  void adopt(Scene& scene, Index robot, Belief belief, const Point& offset, double bias) {
    scene.swarm.states[robot].radio.add_bias(bias);
    place_robot(scene, robot, belief, offset);
    refit_links_of(scene, loss_, robot);
    const auto mark = [&](Index member) {
      if (!std::exchange(marks_[member].is_changed, true)) changed_.append(member);
    };
    mark(robot);
    scene.swarm.system.for_each_neighbour(robot, mark);
  }

  Loss loss_;
  FlatArray<Survey<dim>> surveys_;
  Finding<dim> no_finding_;
  FlatArray<Marks> marks_;
  FlatArray<Pending> queue_;
  FlatArray<Index> changed_;  ///< robots whose surveys are out of date
  ClusterSearch<Scene> clusters_;
  double audited_at_ = never;
  Index audits_ = 0;
  Index turn_ = 0;  ///< the last robot that could seed a search for a cluster
  std::size_t searches_left_ = 0;
};

}  // namespace rangeguard::detail
