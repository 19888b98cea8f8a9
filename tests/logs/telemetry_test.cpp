// When a vehicle's telemetry was taken, and whether the vehicle stands behind it.
#include <functional>
#include <random>

#include "logs/autopilot/sender_clock.hpp"
#include "logs/mavlink/vehicles.hpp"
#include "logs/reading.hpp"
#include "logs/writers.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools {
namespace {

/// The worst errors of the times recovered from two minutes at 5 Hz, over a link with this mean jitter.
struct Recovery {
  Recovery(const std::function<double(double)>& vehicle_clock, double jitter) {
    std::mt19937 random(7);
    std::vector<double> arrivals;
    SenderClock log, stream;
    for (std::size_t i = 0; i < 600; ++i) {
      const double time = static_cast<double>(i) / 5;
      const double arrival = time - jitter * std::log((static_cast<double>(random()) + 1) / 0x1p32);
      arrivals.push_back(std::max(arrival, i > 0 ? arrivals.back() : 0));
      log.note(vehicle_clock(time), arrivals[i], i);
      const double error = arrivals[i] - stream.delay_of_next(vehicle_clock(time), arrivals[i]) - time;
      if (std::fmod(time, 60) >= 5) live = std::max(live, std::abs(error));
    }
    for (std::size_t i = 0; i < arrivals.size(); ++i) {
      const double time = static_cast<double>(i) / 5;
      logged =
          std::max(logged, std::abs(arrivals[i] - log.delay(vehicle_clock(time), arrivals[i], i) - time));
      on_arrival = std::max(on_arrival, arrivals[i] - time);
    }
  }

  double logged = 0, on_arrival = 0;
  double live = 0;  ///< from 5 s into each minute
};

TEST_CASE("a vehicle's clock takes a link's jitter out, through drift and a reboot") {
  const Recovery recovery([](double time) { return time < 60 ? 500 + time * 1.0001 : time - 57; }, 0.08);
  CHECK(recovery.on_arrival > 0.3);
  CHECK(recovery.logged < 0.02);
  CHECK(recovery.live < 0.02);
}

TEST_CASE("a clock that keeps no time leaves messages at their arrival") {
  const double rate = GENERATE(0.0, 0.5, 0.98, 3.0);
  const Recovery recovery([&](double time) { return 9 + rate * time; }, 0.001);
  CHECK(recovery.logged <= recovery.on_arrival);
  CHECK(recovery.live <= recovery.on_arrival);
}

TEST_CASE("a tlog is timed by its vehicles, and its export keeps both times") {
  const std::string log =
      tlog_record(100.25, mavlink_frame(2, 1, 2, packed(std::uint64_t{85'000'000}, 7000U))) +
      tlog_record(100.25, mavlink_frame(2, 1, 33, global_position(45, 7, 1, 7))) +
      tlog_record(101, mavlink_frame(2, 1, 33, global_position(45, 7, 1, 8)));
  const Exported exported = export_positions("a.tlog", log);
  CHECK(exported.positions == "time,robot,lat,lon,alt,link_delay\n100.25,1,45,7,1,0.25\n101.0,1,45,7,1,0\n");
  CHECK_THAT(exported.summary, has_text("15 s ahead of the vehicles' Unix time"));
  CHECK(read_csv(log).facts.start == 100);
  CHECK(read_csv(exported.positions).text() == read_csv(log).text());
}

TEST_CASE("a MAVLink position counts while the estimator, or else the receiver, vouches for it") {
  MavlinkVehicles vehicles;
  double now = 0;
  const auto hear = [&](std::uint8_t id, const std::string& payload) {
    return vehicles.read(read_mavlink_frame(mavlink_frame(2, 1, id, payload)), now);
  };
  const auto position = [&] { return hear(33, global_position(45, 7, 1)).value_or(NamedSample()); };
  const auto has_fix = [&] { return position().value[0] == 45; };
  const auto receiver = [&](char fix_type) {
    hear(24,
         std::string(16, '\0') + packed(100'000) + std::string(8, '\0') + packed(fix_type, '\0', 147'500));
  };
  const bool is_px4 = GENERATE(false, true);
  const auto estimator = [&](std::uint16_t flags) {
    hear(is_px4 ? 230 : 193, std::string(is_px4 ? 40 : 20, '\0') + packed(flags));
  };

  receiver(0);   // it has none, as indoors
  estimator(0);  // and no filter
  CHECK(has_fix());
  receiver(3);
  CHECK(position().geoid_height == 47.5);
  receiver(0);
  CHECK_FALSE(has_fix());
  estimator(0x33F);  // it has another sensor, or coasts
  CHECK(has_fix());
  estimator(0x31F);
  CHECK((has_fix() && std::isinf(position().accuracy.vertical)));
  receiver(3);
  estimator(0xA7);
  CHECK_FALSE(has_fix());
  now = 11;
  CHECK(has_fix());
}

}  // namespace
}  // namespace rangeguard::tools
