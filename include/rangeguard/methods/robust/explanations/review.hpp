// The rival explanations of one robot's links: its claim is right, its radio is biased, it is somewhere else,
// or it could be anywhere. Under each, any link may be bad.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "rangeguard/methods/robust/explanations/search.hpp"
#include "rangeguard/methods/robust/survey.hpp"

namespace rangeguard::detail {

/// A believed robot whose links all but one agree, with several to spare, needs no review.
template <int Dim>
bool needs_review(const Standing<Dim>& standing, const Survey<Dim>& survey, bool is_anchor) {
  if (standing.is_excluded() || survey.self_serving > 0) return true;
  if (survey.disagree == 1 && survey.agree > Dim + 2 && !is_anchor)
    return survey.is_strained(cost::wild_reading);
  return survey.disagree > 0 || survey.is_strained();
}

template <class Scene>
class Review {
 public:
  static constexpr int dim = Scene::dim;
  using Point = typename Scene::Point;

  Review(const Scene& scene, Index robot)
      : scene_(scene),
        robot_(robot),
        state_(scene.swarm.states[robot]),
        standing_(state_.standing),
        sound_(scene, robot, Witnesses<Scene>::Claim::sound),
        free_(scene, robot, Witnesses<Scene>::Claim::free),
        search_(free_, scene.limit(), standing_.expected(), standing_.has_fix() && scene.has_height(robot)) {}

  Finding<dim> run(const Survey<dim>& survey, bool may_search) {
    Finding<dim> finding;
    if (free_.count() == 0) return without_witnesses(survey);

    const Trial<dim> claim = near_claim(scene_.claim_variance(robot_));
    finding.searched = explore(may_search);
    const Trial<dim>& best = search_.best();
    const double anywhere = cost::unexplained_link * free_.count();
    const double elsewhere = (std::min)(best.cost, anywhere);
    const bool located =
        best.cost <= anywhere + cost::noise * double(standing_.belief() == Belief::located) &&
        best.agree > dim && best.agree >= 2 * best.disagree;
    const double deficit = claim.cost - elsewhere;
    const double fault = fault_cost(best.offset, best.cost <= anywhere);
    finding.offset = best.offset;

    const auto [bias, radio] = biased_radio(claim);
    const double unless_radio = elsewhere + (std::max)(fault, cost::fault);
    if (radio < (std::min)(claim.cost, unless_radio)) {
      finding.bias = bias;
      finding.gain = (standing_.is_excluded() ? unless_radio : claim.cost) - radio;
      return finding;
    }
    if (deficit > fault) finding.belief = located ? Belief::located : Belief::unlocated;
    if ((finding.belief == Belief::believed) == standing_.is_excluded()) {
      finding.gain = (std::min)(std::abs(deficit - fault), 1e9);
    } else if (standing_.is_excluded() &&
               (finding.belief != standing_.belief() || &best != search_.found().first)) {
      finding.gain = cost::noise;
    }
    finding.refuted = deficit > cost::decisive;
    weigh_rivals(claim, elsewhere, finding);
    finding.accused = finding.belief != Belief::believed && is_accused(deficit, elsewhere, anywhere);
    finding.doubted = finding.doubted || (!may_search && !search_.is_conclusive());
    return finding;
  }

 private:
  /// If all its neighbours are unlocated, someone has to be believed first.
  Finding<dim> without_witnesses(const Survey<dim>& survey) const {
    Finding<dim> finding;
    const bool goes_first =
        standing_.is_excluded() && survey.links > survey.stuck && !scene_.is_self_evident(robot_);
    finding.belief = goes_first ? Belief::believed : standing_.belief();
    finding.gain = goes_first ? cost::noise : 0;
    finding.offset = standing_.correction();
    return finding;
  }

  /// The best position under a Gaussian prior about the claim, whose cost it includes.
  Trial<dim> near_claim(const Spread& variance) const {
    const Point stiffness = per_axis<dim>(1 / variance.horizontal, 1 / variance.vertical);
    Trial<dim> trial = sound_.score(sound_.refine(Point::Zero(), variance.horizontal, 3,
                                                  [&](const Point&) -> const Point& { return stiffness; }));
    trial.cost += trial.offset.dot(stiffness.cwiseProduct(trial.offset)) / 2;
    return trial;
  }

  /// Returns whether it took a full search.
  bool explore(bool may_search) {
    if (standing_.belief() == Belief::located) {
      search_.try_at(standing_.correction());
      if (search_.best().disagree > 0) search_.try_near(standing_.correction(), scene_.harmless());
    } else {
      search_.try_near(scene_.peers[robot_].offset, scene_.limit());
    }
    const bool searches = may_search && !search_.is_conclusive();
    if (searches) search_.try_afresh(Random(robot_seed()));
    search_.try_other_heights();
    search_.try_mirrors();
    return searches;
  }

  /// Differs from epoch to epoch, and does not depend on the order of work.
  std::uint32_t robot_seed() const { return std::uint32_t(scene_.swarm.clock.ticks()) * 2654435761U; }

  /// The prior cost of a false claim. Robots cannot leap, so a claim that was just refuted gets no credit.
  double fault_cost(const Point& offset, bool fits) const {
    if (!standing_.has_fix()) return -std::numeric_limits<double>::infinity();
    if (scene_.is_anchor(robot_))
      return scene_.anchor_fault_cost(scene_.moved_anchors - int{standing_.is_excluded()}) -
             (standing_.is_excluded() ? cost::decisive : 0);
    if (!standing_.is_excluded()) return scene_.is_self_evident(robot_) ? cost::decisive : cost::fault;
    const bool pinned = !standing_.has_leapt() || standing_.variance().horizontal < square(scene_.limit());
    if (fits && pinned && scene_.length(robot_, offset) < scene_.harmless()) return cost::fault / 2;
    const double grudge = standing_.has_leapt() ? cost::fault : cost::noise;
    return (cost::fault + grudge) * standing_.forgiveness() - grudge;
  }

  std::size_t sudden_links() const {
    const auto spheres = sound_.spheres();
    return std::size_t(
        std::count_if(spheres.begin(), spheres.end(), [](const Sphere<dim>& each) { return each.sudden; }));
  }

  /// The bias that would best mend the claim, and the cost of that explanation.
  std::pair<double, double> biased_radio(const Trial<dim>& claim) {
    constexpr double impossible = std::numeric_limits<double>::infinity();
    const auto spheres = sound_.spheres();
    if (spheres.size() <= dim || claim.cost < cost::fault || scene_.is_self_evident(robot_))
      return {0, impossible};
    std::array<double, Witnesses<Scene>::most> excess{};
    for (std::size_t k = 0; k < spheres.size(); ++k) excess[k] = spheres.first[k].excess();
    const auto middle = excess.begin() + spheres.size() / 2;
    std::nth_element(excess.begin(), middle, excess.begin() + spheres.size());
    const double most = assume::largest_bias * scene_.limit();
    const double bias = std::clamp(state_.bias + *middle, -most, most) - state_.bias;

    const bool likely =
        state_.bias_age < assume::settling || 2 * std::abs(state_.bias + bias) < std::abs(state_.bias);
    // A known bias may step, as when a radio restarts. What creeps within seconds is a position.
    if (!likely && (standing_.is_excluded() || 2 * sudden_links() <= spheres.size())) return {0, impossible};

    sound_.add_bias(bias);
    const Trial<dim> mended = near_claim(scene_.claim_variance(robot_));
    sound_.add_bias(-bias);
    const double total = (state_.bias + bias) / scene_.limit();
    const double size = cost::fault * square(total) +
                        (total < -assume::trusted_sigma ? cost::plausible : 0);  // radios read long
    return {bias, mended.cost + size + (likely ? cost::odd_radio : cost::changed_radio)};
  }

  void weigh_rivals(const Trial<dim>& claim, double elsewhere, Finding<dim>& finding) const {
    const bool believed = finding.belief == Belief::believed;
    const Point held = believed ? claim.offset : search_.best().offset;
    // Against a believed claim a rival must also pay for a fault, though not in full: this is integrity.
    const double bar = believed ? claim.cost - cost::plausible : search_.best().cost + cost::negligible;
    for (const Trial<dim>& rival : search_.found()) {
      if (rival.cost > bar) continue;
      const Point apart = rival.offset - held;
      finding.reach.horizontal = (std::max)(finding.reach.horizontal, std::sqrt(horizontal_squared(apart)));
      finding.reach.vertical = (std::max)(finding.reach.vertical, std::sqrt(vertical_squared(apart)));
      finding.doubted =
          finding.doubted ||
          scene_.length(robot_, rival.offset) >
              (believed && finding.refuted ? assume::harmless : assume::release) * scene_.limit();
    }
    if (elsewhere < search_.best().cost && elsewhere < bar && believed) {
      finding.doubted = true;
      finding.reach.horizontal = finding.reach.vertical = std::numeric_limits<double>::infinity();
    }
    bool lasting = false;
    const bool alone = claim.agree == 0 && !scene_.is_anchor(robot_);  // no other link will ever tell more
    for (const Sphere<dim>& sphere : sound_.spheres()) {
      if (!sphere.lasting) continue;
      lasting = lasting || (alone ? std::abs(sphere.excess()) > assume::alarming * scene_.limit()
                                  : sphere.proves(scene_.limit()));
    }
    const bool within_limit =
        finding.belief == Belief::located && scene_.length(robot_, held) < scene_.limit();
    const bool mendable =
        claim.cost - search_.best().cost > cost::wild_reading || claim.agree < claim.disagree;
    const bool unexplained = lasting && mendable && !within_limit;
    const bool leapt = standing_.has_leapt() && !believed && scene_.length(robot_, held) > scene_.limit();
    finding.contradicted = standing_.has_fix() && (unexplained || leapt);
  }

  bool is_accused(double deficit, double elsewhere, double anywhere) {
    if (!standing_.has_fix()) return false;
    const bool known = state_.fault.raised() || scene_.is_self_evident(robot_);

    if (deficit < cost::decisive + (known ? 0 : cost::fault)) return false;

    const double limit = (state_.fault.raised() ? assume::release : 1) * scene_.limit();
    for (const Trial<dim>& rival : search_.found()) {
      const bool plausible = rival.cost <= (std::min)(search_.best().cost, anywhere) +
                                               (state_.fault.raised() ? 0 : cost::plausible);
      if (plausible && scene_.length(robot_, rival.offset) < limit) return false;
    }
    if (state_.fault.raised()) return true;

    // Several links prove it, or else no harmless error may fit.
    int beyond = 0;
    for (const Sphere<dim>& sphere : sound_.spheres()) {
      beyond += int{sphere.proves(limit)};
    }
    const bool plain = beyond > dim || (beyond >= 2 && 2 * beyond > sound_.count());
    if (plain && scene_.has_height(robot_) == (dim == 3)) return true;
    // Links may share an error of their own, which poor geometry would magnify, so their word is taken with a
    // margin. A height, though, never shows in any other way.
    const Point& offset = search_.best().offset;
    const bool upright = vertical_squared(offset) > 4 * horizontal_squared(offset);
    const bool direct =
        std::any_of(sound_.spheres().begin(), sound_.spheres().end(), [&](const Sphere<dim>& each) {
          return square(each.excess()) >
                 square(limit) + square(sigmas::clearance) * scene_.calibration.extra_variance;
        });
    if (!known && !upright && !direct) sound_.loosen(square(assume::trusted_sigma * scene_.limit()));
    return cost_if_harmless() - elsewhere > cost::decisive + (known || upright ? 0 : cost::plausible);
  }

  /// Of the best position whose error is harmless. A prior holds it, as stiff as it takes.
  double cost_if_harmless() const {
    Point stiffness =
        per_axis<dim>(1.0, scene_.has_height(robot_) ? 1.0 : 0.0) / square(scene_.harmless() / 2);
    Point offset = Point::Zero();
    double excess = 1;
    for (int attempt = 0; attempt < 4; ++attempt) {
      stiffness *= std::clamp(excess * excess, 0.1, 10.0);
      offset = sound_.refine(offset, square(scene_.harmless()) / (1 + 4 * attempt), 2,
                             [&](const Point&) -> const Point& { return stiffness; });
      excess = scene_.length(robot_, offset) / scene_.harmless();
    }
    return sound_.score(offset / (std::max)(excess, 1.0)).cost;
  }

  const Scene& scene_;
  Index robot_;
  const typename RobustParts<typename Scene::Swarm::Sensor>::RobotState& state_;
  const Standing<dim>& standing_;
  Witnesses<Scene> sound_;
  Witnesses<Scene> free_;
  PositionSearch<Scene> search_;
};

}  // namespace rangeguard::detail
