#include "browser.hpp"
#include "report/study_page.hpp"

using namespace rangeguard;
using namespace rangeguard::tools;

TEST_CASE("the report names the faulty robot, draws it, follows the slider, and keeps names as text") {
  SKIP_UNLESS(!chromium.empty(), "no Chromium");
  const std::string markup = "<b>x</b></script>";
  const Recorder recorder = record_run(7, 300, [](Epoch& epoch, int k) {
    if (k >= 100 && k < 200) spoof(epoch, 3, 4);
    if (k >= 250) epoch.suspect_links.push_back({"range", 3, 4, 1.5});
    if (k >= 250) epoch.suspect_links.push_back({"range", 5, 6, 2.0});
    if (k >= 250) epoch.suspect_links.push_back({"range", 6, 5, 2.1});
    epoch.set_aside.add(Cause::not_finite, 1234);
  });
  const auto name = [&](RobotId id) { return id == 3 ? markup : "uav" + std::to_string(id); };
  const Json seen = browse(page_of(recorder, {markup, name, {markup}, {{markup, 5}}}), R"(
    for (const id of ["headline", "detail", "links", "set-aside", "source"]) seen[id] = text(`#${id}`);
    seen.licence = text("footer");
    seen.redOnTimeline = pixels("#timeline", tone("faulty"));
    seen.line = pixels("#robot-plot", PALETTE[0]);
    seen.redOnMap = pixels("#map", tone("faulty"));
    byId("slider").value = 50;
    byId("slider").dispatchEvent(new Event("input"));
    seen.clock = text("#clock");
    seen.redOnMapBefore = pixels("#map", tone("faulty"));
    document.querySelector("#robots tbody tr").click();
    seen.readout = text("#readout");
    view.zoom([20.5, 29]);
    seen.redWhenZoomed = pixels("#timeline", tone("faulty"));
    byId("unzoom").click();
    byId("log").click();
    seen.redAgain = pixels("#timeline", tone("faulty"));
    byId("play").click();
    await pause(500);
    byId("play").click();
    seen.played = view.frame.time;
    seen.injected = document.querySelectorAll("b").length;)");

  CHECK(words(seen, "headline") == "1 of 7 robots was faulty: " + markup + ".");
  CHECK_THAT(words(seen, "detail"), has_text("First at 10 s, off by up to 4 m."));
  CHECK_THAT(words(seen, "links"), has_text("uav425 s29.9 s5 s1.5 m"));
  CHECK_THAT(words(seen, "links"), has_text("uav5 ↔ uav6") && !has_text("uav6 ↔ uav5"));
  CHECK_THAT(words(seen, "set-aside"), has_text(markup + "5not a finite number1,234"));
  CHECK(words(seen, "source") == markup);
  CHECK(seen["injected"].get<int>() == 0);
  CHECK(seen["redOnTimeline"].get<int>() > 1000);
  CHECK(seen["redOnMap"].get<int>() > 50);
  CHECK(words(seen, "clock") == "5 s");
  CHECK(seen["redOnMapBefore"].get<int>() == 0);
  CHECK_THAT(words(seen, "readout"), has_text(markup + " is faulty. Correction (−4, 0, 0) m."));
  CHECK(seen["redWhenZoomed"].get<int>() == 0);
  CHECK(seen["redAgain"].get<int>() > 1000);
  CHECK(seen["played"].get<double>() > 10.5);
  if (has_plots) {
    CHECK(seen["line"].get<int>() > 300);
    CHECK_THAT(words(seen, "licence"), has_text("Permission is hereby granted"));
  }
}

TEST_CASE("only a run in which every robot was vouched for looks healthy") {
  SKIP_UNLESS(!chromium.empty(), "no Chromium");
  const std::vector<std::function<void(Epoch&, int)>> edits = {
      [](Epoch& epoch, int k) { epoch.robots[1].status = k < 3 ? Status::unverified : Status::healthy; },
      [](Epoch& epoch, int k) { epoch.robots[1].status = k > 60 ? Status::unverified : Status::healthy; },
      [](Epoch& epoch, int k) { epoch.robots.resize(k > 60 ? 3 : 4); },
      [](Epoch& epoch, int k) { epoch.alarm = k == 60; },
      [](Epoch& epoch, int k) {
        for (RobotId id = 0; id < 4 && k > 3; ++id) doubt(epoch, id, Reason::geometry);
      },
      [](Epoch& epoch, int) { epoch.robots = {RobotRow{}}; },
      [](Epoch& epoch, int) { epoch.robots.clear(); }};
  std::string runs;
  for (const auto& edit : edits) runs += record_run(4, 100, edit).json({}) + ",";
  const Json seen = browse(page_of(Recorder({})), "seen.verdicts = [" + runs + R"(].map((report) => {
    showReport(report);
    return `${byId("verdict").classList[1]}: ${text("#headline")}`;
  });)");
  CHECK(seen["verdicts"].get<std::vector<std::string>>() ==
        std::vector<std::string>{
            "healthy: No fault was found among 4 robots.",
            "unverified: No fault was found, but 1 of 4 robots could not always be verified.",
            "unverified: No fault was found, but 1 of 4 robots was lost: robot 3.",
            "faulty: The swarm's alarm was raised, but no robot could be named.",
            "unverified: No verdict: almost nothing could be verified.",
            "unverified: No verdict: no robot could be verified.",
            "unverified: No robot reported a position, so nothing was checked."});
}

TEST_CASE("one brief fault among 200 robots is in sight when the page opens") {
  SKIP_UNLESS(!chromium.empty(), "no Chromium");
  const Recorder recorder = record_run(200, 4000, [](Epoch& epoch, int k) {
    if (k == 2345) spoof(epoch, 177, 50'000);
  });
  const Json seen = browse(page_of(recorder), R"(
    seen.clock = text("#clock");
    seen.legend = text("#robot-legend");
    seen.red = Math.min(pixels("#timeline", tone("faulty")), pixels("#map", tone("faulty")));
    seen.mapWidth = view.map.area.w / view.map.camera.scale;)");
  CHECK(words(seen, "clock") == "234.5 s");
  CHECK(seen["red"].get<int>() >= 10);
  CHECK(seen["mapWidth"].get<double>() < 1000);
  if (has_plots) CHECK(words(seen, "legend") == "largest of the other 199177");
}

TEST_CASE("the live page follows the station, and says when it stalls or goes") {
  SKIP_UNLESS(!chromium.empty(), "no Chromium");
  const auto answer = [](int epochs) {
    const auto edit = [](Epoch& epoch, int k) {
      if (k >= 20) spoof(epoch, 1, 3);
    };
    return record_run(4, epochs, edit, Recorder::Span::recent).json({});
  };
  const std::string station = "const answers = [" + answer(0) + "," + answer(10) + "," + answer(30) + R"(];
    let now = 0;
    window.fetch = async () => ({ json: async () => answers[now] ?? Promise.reject(new Error("gone")) });)";
  const Json seen = browse(live_page(), R"(
    seen.headlines = [];
    for (const [answer, wait] of [[0, 1000], [1, 1000], [1, 4000], [2, 1000], [3, 1000]]) {
      now = answer;
      await pause(wait);
      seen.headlines.push(text("#headline"));
    })",
                           station);
  CHECK(seen["headlines"].get<std::vector<std::string>>() ==
        std::vector<std::string>{"Waiting for positions.", "4 of 4 robots are healthy.",
                                 "No news from the station.", "1 of 4 robots is faulty: robot 1.",
                                 "No news from the station."});
}

TEST_CASE("a study's page draws its curves and lists its rows") {
  SKIP_UNLESS(!chromium.empty() && has_plots, "no Chromium, or no dygraphs");
  Figure figure{"Error", "", "ρ", true, true, {0.01, 0.1, 1}, {}};
  figure.curves.push_back({"ours", 0, Curve::Style::line, {0.2, 0.04, 0.03}, {0.3, 0.01, 0.01}});
  figure.curves.push_back({"published", 1, Curve::Style::rings, {0.2, 0.05, 9}, {}});
  std::ostringstream page;
  const StanfordDiagram stanford{0.1, 10, {{900, 7}, {50, 1}}, 3};
  write_study_page(page,
                   {"Headline", "", {figure}, {{"rho"}, {{"0.25"}}}, 2, stanford, {{"seed"}, {{"82"}}}});
  const Json seen = browse(page.str(), R"(
    seen.line = pixels(".card + .card .plot", PALETTE[0]);
    seen.rings = pixels(".card + .card .plot", PALETTE[1]);
    seen.bounded = pixels("#stanford", tone("accent"));
    seen.regions = Object.values(stanfordRegions(study.stanford)).join();
    seen.worst = text("#worst");
    seen.table = text("#results");)");
  CHECK(seen["line"].get<int>() > 300);
  CHECK(seen["rings"].get<int>() > 30);
  CHECK(seen["bounded"].get<int>() > 10000);
  CHECK(words(seen, "regions") == "900,51,0,7");
  CHECK(words(seen, "worst") == "seed82");
  CHECK(words(seen, "table") == "rho0.25");
}
