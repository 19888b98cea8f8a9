#include "report/recording.hpp"

#include <algorithm>
#include <unordered_map>

#include "report/data_tables.hpp"
#include "report/findings/narrator.hpp"
#include "report/findings/reasons.hpp"
#include "report/json.hpp"

namespace rangeguard::tools {

namespace {

/// Writes the `Recording` that web/report.js describes. There a robot goes by its place in `robots`, and
/// the places of `anchors` follow those.
class RecordingWriter {
 public:
  RecordingWriter(const Recording& recording, const ReportText& text)
      : recording_(recording),
        ledger_(recording.ledger),
        text_(text),
        narrator_(ledger_, [this](RobotId id) { return name(id); }),
        decimals_(2 - static_cast<int>(std::floor(std::log10(ledger_.settings.options.alert_limit)))) {
    for (const auto& robot : ledger_.robots) places_.emplace(robot.first, places_.size());
    if (ledger_.robots.empty()) return;
    for (const Rig::Anchor& anchor : ledger_.settings.rig.anchors) add_anchor(anchor.id);
    for (const auto& anchor : ledger_.anchors) add_anchor(anchor.first);
  }

  Json report() const {
    const MonitorSettings& settings = ledger_.settings;
    Json json;
    json["live"] = recording_.live;
    json["source"] = text_.source;
    json["warnings"] = text_.warnings;
    json["method"] = settings.method == Method::paper ? "paper" : "robust";
    json["dimension"] = settings.dimension;
    json["alertLimit"] = settings.options.alert_limit;
    json["positionSigma"] = settings.options.position_sigma;
    json["rangeSigma"] = settings.options.range_sigma;
    json["origin"] = narrator_.time().origin();
    json["originText"] = narrator_.time().legend();
    json["start"] = seconds(ledger_.first_time);
    json["end"] = seconds(ledger_.last_time);
    json["period"] = ledger_.period;
    json["epochs"] = ledger_.epochs;
    json["alarmEpochs"] = ledger_.alarm_epochs;
    json["verdicts"] = ledger_.verdicts;
    json["healthyVerdicts"] = ledger_.healthy_verdicts;
    json["notes"] = recording_.live ? narrator_.notes_on_present() : narrator_.notes_on_run();
    std::string advice = recording_.live ? narrator_.advice_on_present() : narrator_.advice_on_run();
    advice += (advice.empty() || text_.formation.empty() ? "" : " ") + text_.formation;
    json["advice"] = text_.mistaken ? "" : advice;
    for (const Reason reason : all_reasons) json["reasons"].push_back(reason_label(reason));
    json["anchors"] = Json::array();
    for (const RobotId id : anchors_) {
      const auto totals = ledger_.anchors.find(id);
      json["anchors"].push_back(body(id, totals == ledger_.anchors.end() ? RobotTotals() : totals->second));
    }
    json["slices"] = slices();
    json["robots"] = robots();
    json["frames"] = Json::array();
    for (const Frame& each : recording_.frames.items()) json["frames"].push_back(frame(each));
    json["suspectLinks"] = suspect_links_json(
        ledger_, [this](RobotId id) { return name(id); }, [this](double time) { return seconds(time); });
    json["suspectLinkCount"] = ledger_.links.size();
    json["setAside"] = set_aside_json(ledger_, text_.set_aside);
    return json;
  }

 private:
  void add_anchor(RobotId id) {
    if (places_.emplace(id, places_.size()).second) anchors_.push_back(id);
  }

  double seconds(double time) const { return to_decimals(time - narrator_.time().origin(), 6); }
  double metres(double length) const { return to_decimals(length, decimals_); }
  std::string name(RobotId id) const { return text_.robot_name ? text_.robot_name(id) : std::to_string(id); }

  Json slices() const {
    Json json;
    json["epochs"] = recording_.slices.epochs_per_item();
    for (const char* key : {"start", "end", "integrity"}) json[key] = Json::array();
    std::string alarm;
    for (const Slice& slice : recording_.slices.items()) {
      json["start"].push_back(seconds(slice.time));
      json["end"].push_back(seconds(slice.end));
      json["integrity"].push_back(to_digits(slice.integrity, 3));
      alarm += slice.alarm ? '1' : '0';
    }
    json["alarm"] = alarm;
    return json;
  }

  Json body(RobotId id, const RobotTotals& totals) const {
    Json json;
    json["name"] = name(id);
    json["epochs"] = totals.epochs;
    json["faultyEpochs"] = totals.faulty.epochs();
    json["unverifiedEpochs"] = totals.unverified_epochs;
    json["unplacedEpochs"] = totals.unplaced_epochs;
    json["reason"] = totals.reasons.commonest();
    json["outages"] = totals.outages.count;
    json["lastSeen"] = seconds(totals.last_seen);
    json["rangeBias"] = metres(totals.range_bias);
    json["alarms"] = totals.faulty.count();
    if (totals.faulty.count() == 0) return json;
    json["firstFaulty"] = seconds(totals.faulty.first().front().from);
    json["lastFaulty"] = seconds(totals.faulty.last_time());
    json["worstError"] = metres(totals.worst_error);
    json["worstTime"] = seconds(totals.worst_time);
    return json;
  }

  Json robots() const {
    const auto& slices = recording_.slices.items();
    std::vector<std::string> status(places_.size(), std::string(slices.size(), '0'));
    std::vector<std::string> reasons = status;
    std::vector<Json::array_t> integrity(places_.size(), Json::array_t(slices.size()));
    for (std::size_t k = 0; k < slices.size(); ++k) {
      for (const Slice::Cell& cell : slices[k].cells) {
        const std::size_t place = places_.at(cell.id);
        status[place][k] = static_cast<char>('0' + static_cast<int>(cell.severity));
        reasons[place][k] = "0123456789abcdefghijklmnopqrstuvwxyz"[static_cast<int>(cell.reason)];
        integrity[place][k] = to_digits(cell.integrity, 3);
      }
    }
    Json list = Json::array();
    for (const auto& [id, totals] : ledger_.robots) {
      Json json = body(id, totals);
      json["status"] = status[list.size()];
      json["reasons"] = reasons[list.size()];
      json["integrity"] = std::move(integrity[list.size()]);
      list.push_back(std::move(json));
    }
    return list;
  }

  void add_pair(Json& pairs, RobotId a, RobotId b) const {
    if (places_.count(a) == 0 || places_.count(b) == 0) return;
    pairs.push_back(places_.at(a));
    pairs.push_back(places_.at(b));
  }

  Json row_of(const RobotRow& robot) const {
    Json row = Json::array();
    row.push_back(places_.at(robot.id));
    row.push_back(static_cast<int>(severity(robot.status)));
    for (const double axis : robot.reported) row.push_back(metres(axis));
    for (const double axis : robot.correction) row.push_back(metres(axis));
    row.push_back(to_digits(robot.bound_horizontal, 3));
    row.push_back(to_digits(robot.bound_vertical, 3));
    row.push_back(reason_of(robot));
    return row;
  }

  /// An anchor on which the monitor gives no verdict stands where it was surveyed.
  Json anchor_rows(const Epoch& epoch) const {
    Json rows = Json::array();
    if (anchors_.empty()) return rows;
    for (const RobotRow& anchor : epoch.anchors) rows.push_back(row_of(anchor));
    for (const Rig::Anchor& anchor : ledger_.settings.rig.anchors) {
      const auto is_it = [&anchor](const RobotRow& row) { return row.id == anchor.id; };
      if (std::any_of(epoch.anchors.begin(), epoch.anchors.end(), is_it)) continue;
      rows.push_back(row_of(
          {anchor.id, Status::unverified, 0, anchor.position, {}, HUGE_VAL, HUGE_VAL, 0, Reason::none}));
    }
    return rows;
  }

  Json frame(const Frame& frame) const {
    Json json;
    json["time"] = seconds(frame.time);
    json["alarm"] = frame.epoch.alarm;
    for (const char* key : {"rows", "links", "suspect"}) json[key] = Json::array();
    for (const RobotRow& robot : frame.epoch.robots) json["rows"].push_back(row_of(robot));
    json["anchors"] = anchor_rows(frame.epoch);
    for (const auto& [a, b] : frame.links) add_pair(json["links"], a, b);
    for (const SuspectLink& link : frame.epoch.suspect_links) add_pair(json["suspect"], link.from, link.to);
    return json;
  }

  const Recording& recording_;
  const Ledger& ledger_;
  const ReportText& text_;
  Narrator narrator_;
  int decimals_;  ///< enough for a hundredth of the alert limit
  std::unordered_map<RobotId, std::size_t> places_;
  std::vector<RobotId> anchors_;
};

}  // namespace

std::string recording_json(const Recording& recording, const ReportText& text) {
  return script_safe(RecordingWriter(recording, text).report());
}

}  // namespace rangeguard::tools
