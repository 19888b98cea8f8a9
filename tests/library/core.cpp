#include <set>

#include "expect.hpp"

namespace rangeguard::test {

TEST_CASE("The flat index agrees with std::map under churn", "[core]") {
  Noise noise(7);
  detail::FlatIndex<2> index;
  std::map<std::array<RobotId, 2>, Index> oracle;
  int mismatches = 0;
  for (Index step = 0; step < 20000; ++step) {
    const std::array<RobotId, 2> key = {RobotId(noise.uniform(0, 30)) << 27U, ~RobotId(noise.uniform(0, 30))};
    const bool held = oracle.count(key) != 0;
    mismatches += index.find(key) != (held ? oracle[key] : detail::no_index);
    if (held && noise.chance(0.7)) {
      index.erase(key);
      oracle.erase(key);
    } else {
      index.set(key, step);
      oracle[key] = step;
    }
  }
  CHECK(mismatches == 0);
}

TEST_CASE("Adjacency lists that are mended in place agree with sets", "[core]") {
  constexpr Index robots = 40;
  Noise noise(8);
  std::vector<std::set<Index>> oracle(robots);
  detail::Adjacency edges;
  const auto fill = [&] {
    edges.fill(robots, [&](const auto& put) {
      for (Index robot = 0; robot < robots; ++robot) {
        for (const Index term : oracle[robot]) put(robot, {term});
      }
    });
  };
  fill();
  int refills = 0;
  int mismatches = 0;
  for (int step = 0; step < 5000; ++step) {
    const auto robot = Index(noise.uniform(0, robots));
    const auto term = Index(noise.uniform(0, 20));
    if (oracle[robot].erase(term) != 0) {
      edges.erase(robot, term);
    } else if (oracle[robot].insert(term); !edges.insert(robot, {term})) {
      fill();
      ++refills;
    }
    for (Index each = 0; each < robots; ++each) {
      std::multiset<Index> held;
      for (const auto& edge : edges.of(each)) held.insert(edge.term);
      mismatches += !std::equal(held.begin(), held.end(), oracle[each].begin(), oracle[each].end());
    }
  }
  CHECK(mismatches == 0);
  CHECK((refills > 0 && refills < 100));
}

TEST_CASE("A copy of a monitor goes on alone, with the same verdicts", "[core]") {
  Flight<3> flight(8);
  flight.spoof(3, 2, 5);
  Monitor<3> monitor(flight.options);
  fly(flight, monitor, 0, 1);
  Flight<3> same_flight = flight;
  Monitor<3> copy;
  copy = monitor;
  const Score score = fly(flight, monitor, 1, 2);
  monitor = Monitor<3>();
  CHECK(fly(same_flight, copy, 1, 2).errors == score.errors);
  CHECK(monitor.update(0).robots.empty());
}

TEST_CASE("A bad option is named", "[core]") {
  const auto [field, name] =
      GENERATE(table<double Options::*, std::string>({{&Options::position_sigma, "position_sigma"},
                                                      {&Options::range_sigma, "range_sigma"},
                                                      {&Options::alert_limit, "alert_limit"},
                                                      {&Options::bearing_sigma, "bearing_sigma"},
                                                      {&Options::tdoa_sigma, "tdoa_sigma"},
                                                      {&Options::angle_sigma, "angle_sigma"},
                                                      {&Options::persistence, "persistence"},
                                                      {&Options::max_age, "max_age"},
                                                      {&Options::forget_after, "forget_after"}}));
  for (const double bad : {-1.0, double(NAN), double(INFINITY)}) {
    Options options;
    options.*field = bad;
    CHECK_THROWS_AS(Monitor<3>(options), std::invalid_argument);
    CHECK_THROWS_WITH(Agent<3>(1, options), has_text(name));
  }
}

}  // namespace rangeguard::test
