// The station's reading of what messages mean, without a network.
#include <dds/dds.h>

#include <cstring>

#include "common/scratch.hpp"
#include "live/dds/raw_topic.hpp"
#include "live/node/intake.hpp"
#include "live/paced_flight.hpp"
#include "live/sources/topic_reader.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools {
namespace {

struct IntakeAlone {
  explicit IntakeAlone(const NodeFlags& flags = {}) : intake(flags, roster, warnings) {}

  Message fix(const std::string& robot, double height, HeightDatum datum, double geoid_height = no_number) {
    Message pose;
    pose.robot = robot;
    pose.geodetic = true;
    pose.value = {45, 7, height};
    pose.datum = datum;
    pose.geoid_height = geoid_height;
    intake.reconcile(pose);
    return pose;
  }

  double published(double height) const {
    intake.raise_to_ellipsoid(height);
    return height;
  }

  Warnings warnings;
  Roster roster{warnings};
  Intake intake;
};

/// A topic of px4_msgs whose messages are a timestamp and two floats.
struct Px4Topic {
  explicit Px4Topic(const std::string& more_fields = "")
      : reader({MessageKind::pose, "a"}, "px4_msgs/Odd",
               Definitions().with_bundle("px4_msgs/Odd",
                                         "uint64 timestamp\nfloat32 x\nfloat32 y\n" + more_fields),
               {}) {}

  std::vector<Message> hear(double timestamp, double arrival) {
    Parcel parcel = {0, 0, arrival, Bytes(20)};
    parcel.data[1] = 1;
    const auto microseconds = static_cast<std::uint64_t>(timestamp * 1e6);
    std::memcpy(&parcel.data[4], &microseconds, sizeof microseconds);
    std::vector<Message> messages;
    reader.read(parcel, messages);
    return messages;
  }

  TopicReader reader;
};

TEST_CASE("the station brings heights to one datum, and publishes them above the ellipsoid") {
  IntakeAlone station;
  CHECK(station.fix("a", 100, HeightDatum::sea_level).value[2] == 100);
  CHECK(std::isnan(station.fix("b", 147, HeightDatum::ellipsoid).value[2]));
  CHECK_THAT(station.warnings.all().at(0), has_text("--geoid-height"));
  station.fix("a", 100, HeightDatum::sea_level, 47);
  CHECK(station.fix("b", 147, HeightDatum::ellipsoid).value[2] == 100);
  CHECK(station.published(100) == 147);

  NodeFlags flags;
  flags.rig.geoid_height = -30;
  IntakeAlone told(flags);
  CHECK(told.fix("b", 70, HeightDatum::ellipsoid).value[2] == 100);
  CHECK(told.published(100) == 70);
}

TEST_CASE("the station places PX4's local positions by their origins, once they have a fix") {
  IntakeAlone station;
  Message booting;
  booting.has_own_origin = true;
  booting.value = nowhere;
  Message flying = booting;
  station.intake.reconcile(booting);
  CHECK_FALSE(station.intake.accepts(booting));
  flying.value = {0, 0, 3};
  flying.origin = {45, 7, 100};
  station.intake.reconcile(flying);
  CHECK((station.intake.accepts(flying) && flying.geodetic && flying.value[2] == 103));
  CHECK(flying.value[0] == Approx(45));
  CHECK(station.warnings.all().empty());
}

TEST_CASE("the station knows PX4's first vehicle, its radios and their failed ranges") {
  TopicFlags patterns;
  patterns.pose = "/{robot}/fmu/out/vehicle_global_position";
  CHECK(Topics(patterns).channels("/fmu/out/vehicle_global_position").at(0).robot == "px4_0");

  IntakeAlone station;
  std::vector<Sample> samples;
  for (const auto& [robot, radio, other, metres] :
       {std::tuple("a", "11", "12", 5.0), {"b", "12", "11", 6.0}, {"a", "11", "12", 655.35}}) {
    station.roster.enrol(robot);
    Message range;
    range.kind = MessageKind::range;
    range.robot = robot;
    range.radio = radio;
    range.other = other;
    range.value[0] = metres;
    station.intake.reconcile(range);
    station.intake.add(range, samples);
  }
  REQUIRE(samples.size() == 1);
  CHECK((samples[0].robots[0] == 1 && samples[0].robots[1] == 0));
  CHECK(station.intake.with_counts({})["655.35 m, a stock value for a failed range"] == 1);
}

TEST_CASE("a live px4_msgs timestamp is a stamp if it is synchronized, and else gives a delay") {
  const double now = steady_seconds(), unix_now = unix_seconds();
  Px4Topic synchronized, since_boot;
  synchronized.hear(unix_now, now);
  CHECK(synchronized.hear(unix_now + 0.1, now + 0.9).at(0).stamp - unix_now == Approx(0.1).margin(1e-5));
  since_boot.hear(50, now);
  const Message late = since_boot.hear(50.1, now + 0.4).at(0);
  CHECK(std::isnan(late.stamp));
  CHECK(late.delay == Approx(0.3).margin(1e-5));
}

TEST_CASE("a live topic that does not fit its definition is named") {
  Px4Topic topic("float32 z");
  for (int i = 0; i < 10; ++i) CHECK(topic.hear(1, 1).empty());
  CHECK_THAT(topic.reader.take_warnings().at(0), has_text("do not fit their definition of px4_msgs/Odd"));
}

TEST_CASE("epochs wait for messages whose delay is known, and take them at their own time") {
  PacedFlight flight;
  flight.stream("a", 0, 3, 0.001, [](double) { return no_number; });
  flight.stream("b", 0, 3, 0.251, [](double) { return no_number; });
  for (Message& message : flight.messages) message.delay = message.robot == "b" ? 0.25 : 0;
  flight.run(3.5);
  const std::vector<Message>& messages = flight.ticks.at(20).messages;
  REQUIRE(messages.size() == 2);
  CHECK(messages[0].stamp == Approx(messages[1].stamp).epsilon(0).margin(1e-5));
  CHECK(messages[1].arrival - messages[0].arrival == Approx(0.25));
}

TEST_CASE("endpoints carry user data in the form that ROS 2 parses") {
  void* data = nullptr;
  std::size_t size = 0;
  REQUIRE(dds_qget_userdata(RosQos(true).get(), &data, &size));
  CHECK(std::string(static_cast<const char*>(data), size) == "program=rangeguard;");
  dds_free(data);
}

}  // namespace
}  // namespace rangeguard::tools
