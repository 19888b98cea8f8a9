// Policies, both provided and a user's own, set by aggregate initialization.
#include "team.hpp"

namespace release {

using namespace rangeguard;

namespace {

struct CountingLoss {
  int* calls;

  template <class Scalar>
  Scalar weight(Scalar squared_sigmas) const {
    ++*calls;
    return RedescendingLoss{2.3}.weight(squared_sigmas);
  }
};

struct CountingPenalty {
  int* calls;

  template <class Scalar>
  Scalar stiffness(Scalar squared_correction, Scalar alert_limit) const {
    ++*calls;
    return LogPenalty{}.stiffness(squared_correction, alert_limit);
  }
};

struct Backwards {
  template <class Work>
  static void for_each(Index count, const Work& work) {
    while (count > 0) work(--count);
  }
};

}  // namespace

TEST_CASE("the default method takes a user's loss, penalty and execution policy") {
  const Robust<> provided{RedescendingLoss{3}, LogPenalty{}, 7};
  CHECK(provided.link_loss.half_weight_sigmas == 3);
  CHECK(provided.iterations == 7);
  CHECK(Robust<>{}.rounds_per_epoch() > 0);

  int weights = 0;
  int stiffnesses = 0;
  using Method = Robust<CountingLoss, CountingPenalty>;
  Monitor<2, float, Method, Backwards> monitor(Options{}, Method{{&weights}, {&stiffnesses}, 8});
  check_names_the_spoofed(fly_with_ranges<2>(monitor));
  CHECK(weights > 0);
  CHECK(stiffnesses > 0);
}

TEST_CASE("the paper's method takes its start, rho, steps and iterations in that order") {
  CHECK(Paper<>{}.rounds_per_epoch() == 46);
  CHECK(!Paper<WarmStart>{}.start.restart(1e9));
  const Paper<ColdStart> method{ColdStart{2}, 0.05, 3, 12};
  CHECK((method.start.threshold == 2 && method.rho == 0.05 && method.steps == 3 && method.iterations == 12));
  Monitor<2, double, Paper<>, Sequential> monitor({}, method);
  check_names_the_spoofed(fly_with_ranges<2>(monitor));
}

}  // namespace release
