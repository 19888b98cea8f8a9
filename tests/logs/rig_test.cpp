// Anchors, radios, and what a position may say besides its place.
#include "logs/reading.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools {
namespace {

Reading read_rigged(const std::string& positions, const std::string& ranges, const std::string& anchors,
                    const std::string& radios = "") {
  const Scratch scratch;
  LogFlags flags;
  if (!anchors.empty()) flags.rig.anchors = scratch.write("anchors.csv", anchors);
  if (!radios.empty()) flags.rig.radios = scratch.write("radios.csv", radios);
  return read_csv(positions, "time,from,to,range\n" + ranges, flags);
}

TEST_CASE("robots, anchors and radios share one list of names") {
  const Reading reading = read_rigged(
      "time,robot,x,y\n0,1,1,1\n0,2,4,5\n0,post,9,9\n", "0,2,left,5\n0,left,post,3\n60,left,post,3\n",
      "anchor;x;y\npost;1;5,5\n", "radio,robot,x_cm,y\n2,1,20,0\nleft,2,0,0.3\nspare,3,0,0\n");
  CHECK(reading.text() ==
        "0.0 1 1.0 1.0\n0.0 2 4.0 5.0\n0.0 radio 2 left 5.0\n0.0 left post 3.0\n60.0 left post 3.0\n");
  const LogFacts& facts = reading.facts;
  CHECK((facts.robot_count() == 2 && facts.is_robot(1) && !facts.is_robot(facts.rig.anchors.at(0).id)));
  CHECK(facts.rig.anchors.at(0).position == Point{1, 5.5, 0});
  CHECK((facts.rig.radios.at(0).robot == 0 && facts.rig.radios.at(0).offset == Point{0.2, 0, 0}));
  CHECK(reading.set_aside("position of an anchor") == 1);
}

TEST_CASE("a rig that cannot be right is refused") {
  const std::string positions = "time,robot,x,y,z\n0,a,1,1,1\n";
  CHECK_THROWS_WITH(read_rigged(positions, "", "anchor,x,y,z\np,1,1,1\np,2,2,2\n"),
                    has_text("line 3: 'p' is listed twice"));
  CHECK_THROWS_WITH(read_rigged(positions, "", "anchor,x,y,z\np,,1,1\n"),
                    has_text("'p' has no usable position"));
  CHECK_THROWS_WITH(read_rigged(positions, "", "anchor,x,y\np,1,1\n"), has_text("'p' has none; give it a z"));
  CHECK_THROWS_WITH(read_rigged(positions, "", "anchor,lat,lon,alt\np,45,7,1\n"),
                    has_text("only one is in latitude"));
  CHECK_THROWS_WITH(read_rigged(positions, "", "", "radio,robot,x,y\nr,a,300,0\n"), has_text("as in x_mm"));
}

#ifdef RANGEGUARD_HAS_GEOGRAPHICLIB
TEST_CASE("anchors in latitude and longitude come into the positions' frame") {
  const Reading reading = read_rigged("time,robot,lat,lon,alt\n0,a,45,7,0\n", "0,a,p,111\n",
                                      "anchor,lat,lon,alt\np,45.001,7,0\n");
  const Point& anchor = reading.facts.rig.anchors.at(0).position;
  CHECK(anchor[1] == Approx(111.132).margin(0.01));
  CHECK(reading.facts.frame.value().to_geodetic(anchor)[0] == Approx(45.001).epsilon(1e-10));
}
#endif

TEST_CASE("an anchor among the positions is understood, or the flag is named") {
  const std::string positions = "time,robot,x,y\n0,a,1,1\n9,a,1,1\n", ranges = "0,a,p,5\n9,a,p,5\n";
  const Reading timeless = read_rigged(positions + ",p,4,5\n", ranges, "");
  CHECK((timeless.facts.rig.anchors.size() == 1 && timeless.set_aside() == 0));
  const Reading once = read_rigged(positions + "0,p,4,5\n", ranges, "");
  CHECK(once.facts.rig.anchors.empty());
  for (const Reading* reading : {&timeless, &once}) CHECK_THAT(reading->warnings(), has_text("--anchors"));
}

TEST_CASE("a lone robot's ranges to anchors are checked like any others") {
  std::string positions = "time,robot,x,y\n", metres, millimetres;
  for (int tick = 0; tick < 50; ++tick) {
    const std::string time = std::to_string(tick) + "e-1";
    positions += time + ",a,1,1\n";
    metres.append(time).append(",tag,p,5\n").append(time).append(",tag,q,13\n");
    millimetres.append(time).append(",tag,p,5000\n").append(time).append(",tag,q,13000\n");
  }
  const std::string anchors = "anchor,x,y\np,4,5\nq,6,13\n", radios = "radio,robot\ntag,a\n";
  CHECK(read_rigged(positions, metres, anchors, radios).warnings().empty());
  CHECK_THROWS_WITH(read_rigged(positions, millimetres, anchors, radios), has_text("--range-unit mm"));
}

TEST_CASE("a position's accuracy and attitude are read, and junk in them refuses nothing") {
  const Reading reading = read_csv(
      "time,robot,x,y,z,sigma_cm,vertical_sigma,yaw_deg\n0,a,1,1,1,30,0.6,90\n1,a,1,1,1,poor,-1,north\n2,a,1,"
      "1,,1,inf\n",
      "time,from,to,range\n");
  REQUIRE(reading.samples.size() == 4);
  CHECK(reading.samples[0].kind == SampleKind::attitude);
  CHECK(reading.samples[0].attitude[3] == Approx(std::sqrt(0.5)));
  CHECK((reading.samples[1].accuracy.horizontal == 0.3 && reading.samples[1].accuracy.vertical == 0.6));
  CHECK((reading.samples[2].accuracy.horizontal == 0 && reading.samples[2].accuracy.vertical == 0));
  CHECK((reading.samples[3].value == Point{1, 1, 1} && std::isinf(reading.samples[3].accuracy.vertical)));
  CHECK_THAT(reading.warnings(), has_text("'sigma_cm' that are no plain number"));
  CHECK(read_csv("time,robot,x,y,qx,qy,qz,qw\n0,a,1,1,0,0,0.6,0.8\n").samples.at(0).attitude ==
        Rotation{0.8, 0, 0, 0.6});
  CHECK_THAT(read_csv("time,robot,x,y,yaw\n0,a,1,1,270\n").warnings(), has_text("name it yaw_deg"));
}

}  // namespace
}  // namespace rangeguard::tools
