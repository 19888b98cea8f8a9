// Replay's summary, and so the notes that it shares with the report, on made-up epochs.
#include <sstream>

#include "made_up_run.hpp"
#include "replay/summary.hpp"
#include "report/findings/reasons.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools {
namespace {

/// Ten seconds of robots a, b and c, with a position of each before each epoch unless it has no fix.
std::string summary_of(const std::function<void(Epoch&, int)>& edit, const MonitorSettings& settings = {}) {
  LogFacts facts;
  for (const char* name : {"a", "b", "c", "post"}) facts.names.add(name);
  Summary summary(facts, settings);
  for (int k = 0; k < 100; ++k) {
    Epoch epoch = calm_epoch(k / 10.0, 3);
    edit(epoch, k);
    for (const RobotRow& row : epoch.robots) {
      if (row.reason != Reason::no_fix) summary.add(Sample{SampleKind::position, epoch.time, {row.id}});
    }
    summary.add(epoch);
  }
  std::ostringstream out;
  summary.write(out, {});
  return out.str();
}

TEST_CASE(
    "the summary does not open with 'No alarm' when little was verified, and advises on the commonest "
    "reason") {
  const auto unverified_until = [](int last) {
    return summary_of([last](Epoch& epoch, int k) {
      for (RobotId id = 0; id < 3 && k < last; ++id)
        doubt(epoch, id, id == 0 ? Reason::too_few_links : Reason::geometry);
    });
  };
  CHECK_THAT(unverified_until(97),
             has_text("\nNo verdict: almost nothing could be verified. Only 3% ") && !has_text("No alarm"));
  CHECK_THAT(unverified_until(70), has_text("\nMostly unverified") && !has_text("No alarm"));
  CHECK_THAT(unverified_until(30), has_text("\nNo alarm") &&
                                       has_text("a (30%, too few links), b (30%, poor geometry)") &&
                                       has_text(reason_advice(Reason::geometry)) &&
                                       !has_text(reason_advice(Reason::too_few_links)));
  CHECK_THAT(unverified_until(15), !has_text("reason"));
}

TEST_CASE("every reason for doubt has a label and advice") {
  for (const Reason reason : all_reasons) {
    if (reason == Reason::none || reason == Reason::position_error) continue;
    const std::string text = summary_of([reason](Epoch& epoch, int) { doubt(epoch, 1, reason); });
    CHECK(std::string(reason_advice(reason)).size() > 30);
    CHECK_THAT(text, has_text(std::string("b (100%, ") + reason_label(reason) + ")") &&
                         has_text(reason_advice(reason)));
  }
}

TEST_CASE("Unix times are given as seconds into the run and as the time of day") {
  const std::string text = summary_of([](Epoch& epoch, int k) {
    epoch.time += 1797875090.25;
    if (k >= 40) spoof(epoch, 2, 3);
  });
  CHECK_THAT(text, has_text("over 9.9 s; 0 s is 2026-12-21 17:44:50 UTC, time 1797875090.25 in the log.\n") &&
                       has_text("  c: from 4.0 s (17:44:54 UTC) to 9.9 s, off by 3 m\n"));
}

TEST_CASE("an alarm that names nobody is explained, unless a name soon follows") {
  const auto named_from = [](int first) {
    return summary_of([first](Epoch& epoch, int k) {
      epoch.alarm = k >= 30;
      if (k >= first) spoof(epoch, 0, 4);
      for (RobotId id = 0; id < 2 && epoch.alarm && k < first; ++id) doubt(epoch, id, Reason::contradiction);
    });
  };
  CHECK_THAT(named_from(100), has_text("No one robot could be blamed.\nContradiction from 3.0 to 9.9 s: ") &&
                                  has_text("Suspects: a, b."));
  CHECK_THAT(named_from(80), has_text("1 robot was faulty") && has_text("Contradiction from 3.0 to 7.9 s"));
  CHECK_THAT(named_from(35), !has_text("Contradiction"));
}

TEST_CASE("a lost fix is told with its time, whether the robot is located, returns or vanishes") {
  const std::string text = summary_of([](Epoch& epoch, int k) {
    if (k > 40) doubt(epoch, 0, Reason::no_fix);
    if ((k > 10 && k < 50) || k > 60) doubt(epoch, 1, Reason::no_fix).bound_horizontal = HUGE_VAL;
    if (k > 60) epoch.robots.pop_back();
  });
  CHECK_THAT(text,
             has_text("Robot a lost its fix at 4.0 s and did not regain it. Its neighbours located it for "
                      "100% of that time, to within 0.3 m on average."));
  CHECK_THAT(text, has_text("Robot b lost its fix at 1.0 s and regained it at 5.0 s. It was lost 2 times in "
                            "all, and for good at 6.0 s. Its neighbours could not locate it."));
  CHECK_THAT(text, has_text("Robot c lost its fix at 6.0 s and did not regain it."));
}

TEST_CASE("neither a late first fix nor a slow receiver is a lost fix") {
  const std::string text = summary_of([](Epoch& epoch, int k) {
    if (k < 50) doubt(epoch, 0, Reason::no_fix);
    if (k % 20 != 0) doubt(epoch, 1, Reason::no_fix);
  });
  CHECK_THAT(text, !has_text("lost") && has_text("a (50%, no fix), b (95%, no fix)"));
}

TEST_CASE("a slow source has lost its fix only after many of its own intervals") {
  const auto summary_with_gap = [](int gap) {
    LogFacts facts;
    facts.names.add("auv");
    Summary summary(facts, {});
    for (int second = 0; second < 200; ++second) {
      Epoch epoch = calm_epoch(second, 1);
      const bool reports = second % 6 == 0 && (second <= 60 || second >= 60 + gap);
      if (reports) summary.add(Sample{SampleKind::position, epoch.time, {0}});
      if (second > 70 && second < 60 + gap) epoch.robots.clear();
      if (second <= 71 || second >= 60 + gap) summary.add(epoch);
      if (second == 60 + gap - 1 && gap > 60) summary.add(epoch);
    }
    std::ostringstream out;
    summary.write(out, {});
    return out.str();
  };
  CHECK_THAT(summary_with_gap(42), !has_text("lost") && !has_text("stray"));
  CHECK_THAT(summary_with_gap(90), has_text("lost its fix at 60.0 s"));
}

TEST_CASE("a link that errs both ways is given by its size, and one repeated reading is no stuck radio") {
  const std::string text = summary_of([](Epoch& epoch, int k) {
    epoch.suspect_links.push_back({"range", 0, 1, k % 2 == 0 ? 1.5 : -1.5});
    epoch.suspect_links.push_back({"range", 0, 2, -2});
    if (k == 30) doubt(epoch, 2, Reason::stuck_radio);
  });
  CHECK_THAT(text, has_text("by 1.5 m either way\n") && has_text("by -2 m\n") && !has_text("stuck"));
}

TEST_CASE("a robot's error is stated only from while it was placed and past the limit") {
  const std::string text = summary_of([](Epoch& epoch, int k) {
    if (k >= 10 && k < 20) spoof(epoch, 0, k < 12 ? 6 : 0.02);
    if (k >= 50 && k < 55) spoof(epoch, 0, 0.02);
    if (k >= 60) spoof(epoch, 1, 0.02).bound_horizontal = HUGE_VAL;
    if (k >= 69) spoof(epoch, 2, k - 68);
  });
  CHECK_THAT(
      text,
      has_text("  a: from 1.0 to 1.9 s, off by 6 m; from 5.0 to 5.4 s, off by about the alert limit\n") &&
          has_text("  b: from 6.0 to 9.9 s, by an unknown distance, since its ranges could not place it\n") &&
          has_text("  c: from 6.9 to 9.9 s, off by 16 m on average and up to 31 m\n"));
}

TEST_CASE("stuck radios, a moved anchor, a learned scale and a wide scatter are reported") {
  MonitorSettings settings;
  settings.rig.anchors.push_back({3, {9, 9, 0}});
  const std::string text = summary_of(
      [](Epoch& epoch, int k) {
        if (k >= 50) doubt(epoch, 2, Reason::stuck_radio);
        epoch.alarm = k >= 80;
        epoch.anchors.push_back(
            {3, epoch.alarm ? Status::faulty : Status::healthy, 2, {9, 9, 0}, {0, 2, 0}, 0.4, 0.4});
        epoch.range_scale = 0.932;
        epoch.range_sigma = k < 20 ? 0.1 : 0.262;
      },
      settings);
  CHECK_THAT(text,
             has_text("3 robots and 1 anchor in 3D") && has_text("1 anchor was faulty, and no robot.") &&
                 has_text("Anchor post was not where it was surveyed: from 8.0 to 9.9 s, off by 2 m.") &&
                 has_text("The radio of c was stuck, repeating old readings, from 5.0 to 9.9 s.") &&
                 has_text("ranges read 6.8% short") && has_text("--range-sigma 0.27 would fit") &&
                 !has_text("Contradiction"));
  const std::string calm = summary_of([](Epoch& epoch, int k) {
    epoch.range_scale = 1.002;
    epoch.range_sigma = k < 10 ? 0.3 : 0.12;
  });
  CHECK_THAT(calm, !has_text("scale") && !has_text("--range-sigma"));
}

}  // namespace
}  // namespace rangeguard::tools
