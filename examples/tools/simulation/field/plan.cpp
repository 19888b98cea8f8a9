#include "simulation/field/plan.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "common/text.hpp"
#include "simulation/field/dice.hpp"

namespace rangeguard::tools::field {
namespace {

struct Kind {
  const char* name;
  std::size_t fewest_robots;
  std::size_t most_robots;
  std::optional<Trait> trait{};
  int random_traits = 0;
};

constexpr std::array<Kind, 24> kinds = {{
    {"pair", 2, 2},
    {"three", 3, 3},
    {"four", 4, 4},
    {"team", 5, 12},
    {"swarm", 13, 30},
    {"slow", 3, 10, Trait::slow},
    {"anchored", 1, 10, Trait::anchored},
    {"moved-anchor", 3, 10, Trait::moved_anchor},
    {"off-centre", 3, 8, Trait::off_centre},
    {"blocked", 5, 16, Trait::blocked},
    {"biased", 5, 12, Trait::biased},
    {"stuck", 4, 12, Trait::stuck},
    {"held", 4, 12, Trait::held},
    {"coarse", 4, 12, Trait::coarse},
    {"scaled", 4, 12, Trait::scaled},
    {"lopsided", 4, 12, Trait::lopsided},
    {"stated-accuracy", 4, 12, Trait::stated_accuracy},
    {"lost-fix", 5, 12, Trait::lost_fix},
    {"sinking", 5, 12, Trait::sinking},
    {"outnumbered", 5, 12, Trait::outnumbered},
    {"creeping", 6, 24, Trait::creeping},
    {"shrinking", 5, 12, Trait::shrinking},
    {"jam-first", 5, 12, Trait::jam_first},
    {"mixed", 5, 12, std::nullopt, 3},
}};

struct Receiver {
  const char* name;
  double sigma;           ///< m
  double vertical_sigma;  ///< m
  double alert_limit;     ///< m
  double wandering_share;
  int slowest_ms;
};

constexpr std::array<Receiver, 4> receivers = {{
    {"rtk", 0.02, 0.05, 0.5, 0.5, 200},
    {"indoor", 0.05, 0.05, 0.6, 0, 100},
    {"visual", 0.1, 0.1, 1, 0.8, 200},
    {"gnss", 0.8, 1.8, 5, 0.95, 1000},
}};

void draw_traits(Plan& plan, const Kind& kind, Dice& dice) {
  if (kind.trait) plan.traits.push_back(*kind.trait);
  for (int i = 0; i < kind.random_traits; ++i) {
    const Trait trait =
        dice.one_of({Trait::anchored, Trait::off_centre, Trait::blocked, Trait::biased, Trait::stuck,
                     Trait::held, Trait::scaled, Trait::stated_accuracy, Trait::lost_fix});
    if (!plan.has(trait)) plan.traits.push_back(trait);
  }
}

void draw_sensors(Plan& plan, Dice& dice) {
  const bool sharp_height = plan.has(Trait::sinking);  // GNSS heights make no formation flat
  const Receiver& receiver = receivers.at(dice.whole(0, receivers.size() - (sharp_height ? 2 : 1)));
  plan.receiver = receiver.name;
  plan.wandering_share = receiver.wandering_share;
  plan.options.position_sigma = receiver.sigma;
  plan.options.vertical_sigma = plan.dimension == 3 ? receiver.vertical_sigma : 0;
  plan.options.alert_limit = receiver.alert_limit;
  plan.options.range_sigma = std::min(dice.one_of({0.03, 0.05, 0.1, 0.15}), receiver.alert_limit / 5);
  plan.position_ms = std::min(dice.one_of({100, 100, 200, 1000}), receiver.slowest_ms);
  plan.link_ms = dice.one_of({100, 100, 200, 500, 1000});
  if (plan.has(Trait::slow)) plan.link_ms = dice.one_of({2000, 3000, 5000});
  if (plan.has(Trait::held)) plan.link_ms = dice.one_of({500, 1000});
  if (plan.has(Trait::outnumbered) || plan.has(Trait::jam_first))
    plan.position_ms = std::min(plan.position_ms, 200);
  plan.neighbours = plan.robots <= 8 ? plan.robots : dice.whole(6, 10);
  plan.both_ways = dice.chance(0.6);
}

void draw_formation(Plan& plan, Dice& dice) {
  if (plan.has(Trait::anchored)) plan.anchors = dice.whole(plan.robots < 3 ? 3 : 1, 6);
  if (plan.has(Trait::moved_anchor)) plan.anchors = dice.whole(4, 6);
  plan.shape = static_cast<Shape>(dice.whole(0, 5));
  if (plan.has(Trait::sinking)) plan.shape = dice.one_of({Shape::scatter, Shape::grid, Shape::ring});
  plan.motion = static_cast<Motion>(dice.whole(0, plan.anchors > 0 ? 2 : 3));  // anchors stay behind
  plan.spacing = plan.options.alert_limit * dice.spanning(4, 14);
}

/// What no method could see is not drawn: half or more of a team lie only if they are seen to leap, or if
/// three anchors hold the frame. One of a pair may lie, since that is still a contradiction.
void draw_attack(Plan& plan, Dice& dice) {
  if (plan.has(Trait::moved_anchor) || dice.chance(0.3)) return;
  plan.attack = dice.one_of({Attack::jump, Attack::jump, Attack::drift, Attack::drift, Attack::lure,
                             Attack::lure, Attack::swing, Attack::freeze});
  plan.victims = dice.whole(1, std::max<std::size_t>(1, 2 * plan.robots / 5));
  plan.together = dice.chance(0.3);
  if (plan.has(Trait::sinking)) {
    plan.attack = Attack::sink;
    plan.victims = 1;
  } else if (plan.has(Trait::outnumbered)) {
    plan.attack = dice.one_of({Attack::jump, Attack::capture});
    plan.victims = dice.whole((plan.robots + 1) / 2, plan.robots - 2);
    plan.together = true;
  } else if (plan.has(Trait::creeping)) {
    plan.attack = Attack::creep;
    plan.victims = dice.whole(2, plan.robots / 3);
    plan.together = true;
  } else if (plan.has(Trait::shrinking)) {
    plan.attack = Attack::shrink;
    plan.victims = plan.robots;
    plan.together = true;
  } else if (plan.has(Trait::jam_first)) {
    plan.attack = dice.one_of({Attack::jump, Attack::capture});
    plan.victims = dice.whole(1, 2 * plan.robots / 3);
    plan.together = true;
  } else if (plan.anchors >= 3 && plan.traits.size() == 1 && dice.chance(0.5)) {
    plan.victims = dice.whole((plan.robots + 1) / 2, plan.robots);
    plan.together = true;
  }
}

template <class Enum>
std::string word_for(Enum value, std::initializer_list<const char*> words) {
  return words.begin()[static_cast<std::size_t>(value)];
}

}  // namespace

bool Plan::has(Trait trait) const {
  return std::find(traits.begin(), traits.end(), trait) != traits.end();
}

std::size_t Plan::grace() const {
  return static_cast<std::size_t>((1000 + std::max(position_ms, link_ms)) / epoch_ms);
}

std::vector<std::string> kind_names() {
  std::vector<std::string> names;
  names.reserve(kinds.size());
  for (const Kind& kind : kinds) names.emplace_back(kind.name);
  return names;
}

std::size_t kind_of(std::uint64_t seed) {
  return seed % kinds.size();
}

Plan draw_plan(std::uint64_t seed) {
  return draw_plan(seed, kind_of(seed));
}

Plan draw_plan(std::uint64_t seed, std::size_t kind_number) {
  Dice dice(seed, Dice::Stream::plan);
  const Kind& kind = kinds.at(kind_number);
  Plan plan;
  plan.seed = seed;
  plan.kind = kind.name;
  draw_traits(plan, kind, dice);
  plan.robots = dice.whole(kind.fewest_robots, kind.most_robots);
  plan.dimension = plan.has(Trait::sinking) || dice.chance(0.6) ? 3 : 2;
  plan.epochs = plan.has(Trait::slow) ? 900 : 450;
  draw_sensors(plan, dice);
  draw_formation(plan, dice);
  draw_attack(plan, dice);
  return plan;
}

std::string describe(const Plan& plan) {
  std::string text;
  if (plan.traits.empty()) text = plan.kind;
  for (const Kind& kind : kinds) {
    if (kind.trait && plan.has(*kind.trait)) (text += text.empty() ? "" : "+") += kind.name;
  }
  text += ": " + counted(plan.robots, "robot");
  if (plan.anchors > 0) text += ", " + counted(plan.anchors, "anchor");
  text += ", " + std::to_string(plan.dimension) + "D " +
          word_for(plan.shape, {"scatter", "cloud", "grid", "ring", "wedge", "column"}) + ", " +
          word_for(plan.motion, {"hover", "roam", "orbit", "cruise"}) + ", " + plan.receiver + " at " +
          brief(1000.0 / plan.position_ms) + " Hz, links at " + brief(1000.0 / plan.link_ms) + " Hz, " +
          word_for(plan.attack, {"no attack", "jump", "drift", "lure", "swing", "freeze", "capture", "sink",
                                 "creep", "shrink"});
  if (plan.victims > 0) text += " of " + std::to_string(plan.victims);
  return text + (plan.victims > 1 && plan.together ? " together" : "");
}

}  // namespace rangeguard::tools::field
