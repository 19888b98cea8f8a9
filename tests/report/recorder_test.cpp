#include <algorithm>
#include <cmath>
#include <sstream>

#include "made_up_run.hpp"
#include "report/findings/ledger.hpp"
#include "report/history.hpp"
#include "report/json.hpp"
#include "support/catch.hpp"

using namespace rangeguard;
using namespace rangeguard::tools;

namespace {

Json data_of(const Recorder& recorder, const ReportText& text = {}) {
  return Json::parse(recorder.json(text));
}

struct Counter {
  std::size_t weight() const { return 1; }
  void absorb(Counter&& later) { epochs += later.epochs; }
  double time = 0;
  std::size_t epochs = 1;
};

}  // namespace

TEST_CASE("a history's items stand for equal stretches, and lose no epoch") {
  const auto max_items = GENERATE(as<std::size_t>{}, 20, 21);
  History<Counter> history(max_items, 1000);
  for (std::size_t added = 1; added <= 500; ++added) {
    history.add({});
    history.merge_to_fit();
    const auto& items = history.items();
    REQUIRE(items.size() <= max_items);
    REQUIRE((items.size() - 1) * history.epochs_per_item() + items.back().epochs == added);
    REQUIRE(items.back().epochs <= history.epochs_per_item());
  }
}

TEST_CASE("an alarm of one epoch in an hour shows in the plots, the map and the totals") {
  const int when = GENERATE(0, 12345, 35999);
  const Json data = data_of(record_run(4, 36000, [&](Epoch& epoch, int k) {
    if (k == when) spoof(epoch, 2, 3.5);
  }));
  const Json& robot = data["robots"][2];
  const std::size_t slice = robot["status"].get<std::string>().find('3');
  REQUIRE(slice != std::string::npos);
  CHECK(data["slices"]["start"].size() <= 1200);
  CHECK(data["slices"]["start"][slice].get<double>() <= when / 10.0);
  CHECK(data["slices"]["end"][slice].get<double>() >= when / 10.0);
  CHECK(data["slices"]["alarm"].get<std::string>().find('1') == slice);
  CHECK(robot["integrity"][slice].get<double>() == 3.5);
  CHECK(robot["firstFaulty"].get<double>() == when / 10.0);
  CHECK(robot["faultyEpochs"].get<int>() == 1);
  CHECK(data["robots"][1]["status"].get<std::string>().find_first_not_of('1') == std::string::npos);
  CHECK(std::count_if(data["frames"].begin(), data["frames"].end(), [&](const Json& frame) {
          return frame["time"] == when / 10.0 && frame["rows"][2][1] == 3 && frame["links"].size() == 6;
        }) == 1);
}

TEST_CASE("the page stops growing with the run") {
  const auto bytes = [](int epochs) { return record_run(200, epochs, [](Epoch&, int) {}).json({}).size(); };
  const std::size_t full = bytes(1000);
  CHECK(bytes(8000) < full * 11 / 10);
  CHECK(full < 5'000'000);
}

TEST_CASE("robots keep their own rows as they join, leave and come in any order") {
  const Json data = data_of(record_run(3, 2400, [](Epoch& epoch, int k) {
    if (k == 1201) spoof(epoch, 0, 2);
    if (k <= 1200) epoch.robots.erase(epoch.robots.begin());
    if (k > 1200) epoch.robots.pop_back();
    std::reverse(epoch.robots.begin(), epoch.robots.end());
  }));
  CHECK(data["robots"][0]["status"].get<std::string>() ==
        std::string(600, '0') + '3' + std::string(599, '1'));
  CHECK(data["robots"][2]["status"].get<std::string>() == std::string(601, '1') + std::string(599, '0'));
  CHECK(data["robots"][0]["integrity"][0].is_null());
}

TEST_CASE("the live view holds the last minute, the last frame, and no robot that is long gone") {
  const auto edit = [](Epoch& epoch, int k) {
    if (k == 5) spoof(epoch, 2, 3);
    if (k > 100) epoch.robots.pop_back();
  };
  const Json data = data_of(record_run(3, 3001, edit, Recorder::Span::recent));
  CHECK(data["slices"]["start"].front().get<double>() == 240);
  CHECK(data["robots"].size() == 2);
  REQUIRE(data["frames"].size() == 1);
  CHECK(data["frames"][0]["time"].get<double>() == 300);
  CHECK(data["frames"][0]["links"].dump() == "[0,1]");
}

TEST_CASE("Unix times count from the first epoch, and times that are out of order are left out") {
  const Json data = data_of(record_run(2, 10, [](Epoch& epoch, int k) {
    epoch.time = k == 4 ? std::nan("") : k == 6 ? 0 : epoch.time + 1.7e9;
  }));
  CHECK(data["origin"].get<double>() == 1.7e9);
  CHECK(data["slices"]["start"].dump() == "[0.0,0.1,0.2,0.3,0.5,0.7,0.8,0.9]");
}

TEST_CASE("the ledger counts alarms, is not misled by a gap, and keeps the lasting links of a flood") {
  Ledger ledger;
  for (RobotId k = 0; k < 100; ++k) {
    Epoch epoch = calm_epoch(k / 10.0 + (k >= 50 ? 1000 : 0), 2);
    if (k % 10 < 2) spoof(epoch, 1, k);
    epoch.suspect_links.push_back({"range", 0, 1, 2.0});
    for (RobotId other = 0; other < 300; ++other) epoch.suspect_links.push_back({"range", k + 2, other, 1.0});
    ledger.add(epoch);
  }
  CHECK(ledger.robots[1].faulty.count() == 10);
  CHECK(ledger.robots[1].worst_error == 91);
  CHECK(ledger.period == Approx(0.1).epsilon(0.02));
  CHECK(ledger.links.size() <= Ledger::max_links);
  CHECK(ledger.links.at({"range", 0, 1}).epochs == 100);
}

TEST_CASE("any bytes in a name leave valid JSON that cannot close its script") {
  ReportText text;
  text.robot_name = [](RobotId) { return std::string("</script><!--{{script}}\xff"); };
  const Recorder recorder = record_run(1, 1, [](Epoch&, int) {});
  CHECK(recorder.json(text).find('<') == std::string::npos);
  CHECK(data_of(recorder, text)["robots"][0]["name"].get<std::string>() == "</script><!--{{script}}\uFFFD");
  std::ostringstream page;
  recorder.write_page(page, text);
  CHECK(page.str().find(recorder.json(text)) != std::string::npos);
}
