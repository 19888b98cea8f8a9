// The field study is a measuring instrument: these tests calibrate it, and do not judge the monitor.
#include <set>

#include "simulation/field/instruments.hpp"
#include "simulation/field/results_page.hpp"
#include "simulation/statistics.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools::field {
namespace {

template <class Wanted>
World first_world_that(Wanted wanted) {
  for (std::uint64_t seed = 1;; ++seed) {
    if (wanted(draw_plan(seed))) return make_world(draw_plan(seed));
  }
}

/// Scores a monitor that knows the truth, after `spoil` has changed each of its epochs.
template <class Spoil>
Score score_of_oracle(const World& world, Spoil spoil) {
  Scorer scorer(world);
  for (std::size_t k = 0; k < world.plan.epochs; ++k) {
    Epoch epoch;
    for (RobotId id = 0; id < world.plan.robots; ++id) {
      const Point& error = world.bodies[id].error[k];
      const bool wrong = horizontal(error) > world.plan.options.alert_limit;
      epoch.robots.push_back({id, wrong ? Status::faulty : Status::healthy, norm(error),
                              world.bodies[id].track[k] + error, -1 * error, 0.1, 0.1});
      epoch.alarm = epoch.alarm || wrong;
    }
    spoil(epoch, k);
    scorer.add(epoch);
  }
  return scorer.finish();
}

Epoch& with_status(Epoch& epoch, Status status) {
  for (RobotRow& row : epoch.robots) row.status = status;
  return epoch;
}

/// Each range less the true distance, in stated sigmas, and the share of them that repeat the last of their
/// link.
std::pair<Statistic, double> range_errors(const World& world) {
  Instruments instruments(world);
  Statistic errors;
  Count repeats;
  std::map<std::array<RobotId, 3>, double> last;
  for (std::size_t k = 0; k < world.plan.epochs; ++k) {
    for (const Sample& sample : instruments.up_to(k)) {
      if (sample.kind != SampleKind::range) continue;
      const auto ms = int(std::lround(1000 * sample.time));
      const Point line = world.bodies.at(sample.robots[0]).at(ms) - world.bodies.at(sample.robots[1]).at(ms);
      errors.add((sample.value[0] - norm(line)) / world.plan.options.range_sigma);
      repeats.add(std::exchange(last[sample.robots], sample.value[0]) == sample.value[0]);
    }
  }
  return {errors, double(repeats.events) / double(repeats.chances)};
}

std::pair<Statistic, double> range_errors_with(Trait trait) {
  return range_errors(first_world_that([trait](const Plan& plan) {
    return plan.traits == std::vector<Trait>{trait} && plan.robots >= 8 && plan.options.range_sigma <= 0.05;
  }));
}

TEST_CASE("plain ranges have the stated noise, and each trouble spoils them in its own way") {
  const auto [plain, repeats] =
      range_errors(first_world_that([](const Plan& plan) { return plan.robots > 20; }));
  CHECK(std::abs(plain.mean()) < 0.05);
  CHECK(std::abs(plain.deviation() - 1) < 0.05);
  CHECK(repeats < 0.01);
  CHECK(range_errors_with(Trait::held).second > 0.75);
  CHECK(range_errors_with(Trait::stuck).second > 0.02);
  CHECK(range_errors_with(Trait::coarse).second > 0.1);
  CHECK(std::abs(range_errors_with(Trait::coarse).first.deviation() - 1) < 0.1);
  CHECK(std::abs(range_errors_with(Trait::scaled).first.mean()) > 1);
  CHECK(range_errors_with(Trait::lopsided).first.mean() > 0.7);
  CHECK(range_errors_with(Trait::blocked).first.deviation() > 2);
  CHECK(range_errors_with(Trait::biased).first.root_mean_square() > 1.2);
}

TEST_CASE("teams span 1 to 30 robots, and a majority lies only where it can be seen") {
  std::set<std::size_t> sizes;
  for (std::uint64_t seed = 1; seed <= 5000; ++seed) {
    const Plan plan = draw_plan(seed);
    sizes.insert(plan.robots);
    if (2 * plan.victims < plan.robots || plan.robots == 2 || plan.anchors >= 3) continue;
    INFO(describe(plan));
    REQUIRE((plan.has(Trait::outnumbered) || plan.has(Trait::shrinking) || plan.has(Trait::jam_first)));
    REQUIRE(make_world(plan).honest_until > 5);
  }
  CHECK(sizes.size() == 30);
}

TEST_CASE("each kind of wrong verdict is counted, and none against a monitor that is right") {
  const World world = make_world([] {
    Plan plan = first_world_that([](const Plan& any) { return any.robots > 12 && any.dimension == 2; }).plan;
    plan.attack = Attack::jump;
    plan.victims = 1;
    while (!(make_world(plan).honest_until > 5)) ++plan.seed;
    return plan;
  }());
  const Score right = score_of_oracle(world, [](Epoch&, std::size_t) {});
  CHECK(right.lapses.empty());
  CHECK(right.counts[cleared].events == right.counts[cleared].chances);
  CHECK(right.epochs_to_alarm == 0U);

  const Score trusting = score_of_oracle(
      world, [](Epoch& epoch, std::size_t) { with_status(epoch, Status::healthy).alarm = false; });
  CHECK(trusting.counts[false_healthy].events > 50);
  CHECK(trusting.counts[false_healthy].events == trusting.counts[false_healthy].chances);
  CHECK(trusting.counts[missed].events == 1);

  const Score jumpy = score_of_oracle(world, [](Epoch& epoch, std::size_t k) {
    if (k == 20 || k == 21) with_status(epoch, Status::faulty).alarm = true;
  });
  CHECK(jumpy.counts[false_alarm].events == 1);
  CHECK(jumpy.counts[false_faulty].events == 2 * world.plan.robots);

  const Score adrift = score_of_oracle(world, [](Epoch& epoch, std::size_t k) {
    if (k < 7) epoch.robots[3].correction[1] += 0.11;
  });
  REQUIRE(adrift.lapses.size() == 1);
  CHECK(adrift.lapses[0].measure == outside_bounds);
  CHECK(adrift.lapses[0].last == 6);
}

TEST_CASE("a claim at the mirror image across collinear neighbours is counted apart") {
  World world;
  world.plan.dimension = 2;
  world.plan.robots = 4;
  world.plan.epochs = 50;
  for (const Point& place : {Point{0, 5, 0}, Point{-5, 0, 0}, Point{0, 0, 0}, Point{5, 0, 0}}) {
    Body& body = world.bodies.emplace_back();
    body.track.assign(51, place);
    body.error.assign(51, Point{});
  }
  world.bodies[0].linked = {1, 2, 3};
  const auto false_healthy_at = [&world](double error) {
    world.bodies[0].error.assign(51, Point{0, error, 0});
    const Score score =
        score_of_oracle(world, [](Epoch& epoch, std::size_t) { with_status(epoch, Status::healthy); });
    return std::pair(score.counts[false_healthy].events, score.counts[mirrored].events);
  };
  CHECK(false_healthy_at(-10) == std::pair<std::uint64_t, std::uint64_t>(0, 39));
  CHECK(false_healthy_at(-7) == std::pair<std::uint64_t, std::uint64_t>(39, 0));
}

TEST_CASE("the upper limit counts flights, not verdicts") {
  Rate clean;
  for (int flight = 0; flight < 1000; ++flight) clean.add({0, 500});
  CHECK(std::abs(clean.upper_limit() / 0.003 - 1) < 0.02);  // the rule of three

  // One flight in 200 goes wrong for a random share of its verdicts.
  constexpr double true_rate = 0.005 * 0.5;
  Dice dice(1, Dice::Stream::plan);
  int covered = 0;
  for (int study = 0; study < 400; ++study) {
    Rate rate;
    for (int flight = 0; flight < 1000; ++flight)
      rate.add({dice.chance(0.005) ? dice.whole(0, 500) : 0, 500});
    covered += rate.upper_limit() >= true_rate ? 1 : 0;
    CHECK(rate.upper_limit() < 6 * true_rate);
  }
  CHECK(covered >= 380);
}

TEST_CASE("the results are the same on any number of threads") {
  Campaign campaign;
  campaign.flights = 9;
  campaign.kinds = {"three", "four", "anchored"};
  campaign.threads = 1;
  const StudyPage alone = results_page(fly_all(campaign));
  campaign.threads = 3;
  const StudyPage shared = results_page(fly_all(campaign));
  CHECK(alone.table.rows.size() == 4);
  CHECK(alone.table.rows == shared.table.rows);
  CHECK(alone.worst.rows == shared.worst.rows);
  CHECK(alone.stanford.counts == shared.stanford.counts);
}

}  // namespace
}  // namespace rangeguard::tools::field
