// Anchors, radios, lost robots and reasons on the page.
#include "browser.hpp"

namespace rangeguard::tools {
namespace {

/// Six robots range from their radios to the next one's and to two anchors. Robot 1 is lost at 10 s and robot
/// 5 never has a fix. From 20 s robot 2 is named but not placed, and the second anchor is out of place.
Recorder troubled_run(Recorder::Span span) {
  constexpr RobotId first_radio = 8;
  constexpr double start = 1797875090;
  MonitorSettings settings;
  settings.rig.anchors = {{6, {-4, -6, 0}}, {7, {18, 12, 0}}};
  for (RobotId id = 0; id < 6; ++id) settings.rig.radios.push_back({first_radio + id, id, {}});
  Recorder recorder(settings, span);
  for (int k = 0; k < 300; ++k) {
    Epoch epoch = calm_epoch(start + k / 10.0, 6);
    for (RobotId id = 0; id < 5; ++id) {
      if (id != 1 || k <= 100) recorder.add(Sample{SampleKind::position, epoch.time, {id}});
      recorder.add(Sample{SampleKind::attitude, epoch.time, {id}});
      recorder.add(
          Sample{SampleKind::range, epoch.time, {first_radio + id, id < 4 ? first_radio + id + 1 : 6}});
    }
    doubt(epoch, 5, Reason::too_few_links).reported.fill(NAN);
    if (k > 130)
      doubt(epoch, 1, Reason::no_fix) = {1, Status::unverified, 5, {5, 0, 2}, {3, -4, 0}, 1.5, 2,
                                         0, Reason::no_fix};
    if (k >= 200) {
      spoof(epoch, 2, 0.02).bound_horizontal = HUGE_VAL;
      epoch.anchors.push_back({7, Status::faulty, 3, {18, 12, 0}, {-3, 0, 0}, 0.5, 0.5});
      epoch.suspect_links.push_back({"range", first_radio + 3, first_radio + 4, 2});
    }
    recorder.add(epoch);
  }
  return recorder;
}

TEST_CASE("ranges that name radios are drawn between the robots and anchors that carry them") {
  const Json frame = Json::parse(troubled_run(Recorder::Span::recent).json({}))["frames"][0];
  CHECK(frame["links"].dump() == "[0,1,1,2,2,3,3,4,4,6]");
  CHECK(frame["suspect"].dump() == "[3,4]");
}

TEST_CASE("the page shows anchors, lost and unplaced robots, reasons and advice, in a file and live") {
  SKIP_UNLESS(!chromium.empty(), "no Chromium");
  ReportText text;
  text.robot_name = [](RobotId id) {
    return (id == 1 ? "<b>r" : id < 6 ? "r" : "post") + std::to_string(id);
  };
  const Json seen = browse(page_of(troubled_run(Recorder::Span::whole_run), text), R"(
    for (const id of ["headline", "detail", "notes", "advice", "settings", "robots"]) seen[id] = text(`#${id}`);
    seen.marks = [...view.map.marks.values()].map((mark) => `${mark.robot.name}${mark.remark} ${mark.shown}`).join("; ");
    seen.lost = Math.min(pixels("#map", tone("lost")), pixels("#timeline", tone("lost")));
    seen.readouts = view.frame.rows.map((row) => describeRow(view.report.robots[row[0]], row, view.report)).join(" ");
    seen.injected = document.querySelectorAll("b").length;
    const live = )" + troubled_run(Recorder::Span::recent).json(text) + R"(;
    showContext(live);
    seen.live = `${verdictOf(live, live.robots).headline} ${text("#notes")}`;)");

  CHECK(words(seen, "headline") == "1 of 6 robots was faulty: r2. 1 anchor was out of place: post7.");
  CHECK_THAT(words(seen, "detail"),
             has_text("First at 20 s. The ranges could name r2, but not say how far off."));
  CHECK_THAT(words(seen, "notes"), has_text("Robot <b>r1 lost its fix at 10.0 s (17:45:00 UTC)"));
  CHECK_THAT(words(seen, "advice"), has_text("no fix. Positions stopped"));
  CHECK_THAT(words(seen, "settings"), has_text("0 s is 2026-12-21 17:44:50 UTC"));
  CHECK_THAT(words(seen, "robots"), has_text("not placed") && has_text("56%no fix") && !has_text("0.02"));
  CHECK(words(seen, "marks") ==
        "r0 0,0; <b>r1 (no fix) 8,-4; r2 (not placed) 10.02,0; r3 15,0; r4 0,5; post7 15,12; post6 -4,-6");
  CHECK(seen["lost"].get<int>() > 30);
  CHECK_THAT(words(seen, "readouts"),
             has_text("r1 is unverified: no fix. Its neighbours locate it. Bounds: 1.5 m") &&
                 has_text("r2 is faulty. Its ranges cannot place it."));
  CHECK(seen["injected"].get<int>() == 0);
  CHECK_THAT(words(seen, "live"), has_text("1 anchor is out of place") &&
                                      has_text("r1 lost its fix at 10.0 s") &&
                                      has_text("Unverified: <b>r1 (no fix), r5 (no fix)."));
}

}  // namespace
}  // namespace rangeguard::tools
