// The page's tables of suspect links and of data set aside.
#pragma once

#include <algorithm>
#include <vector>

#include "report/findings/ledger.hpp"
#include "report/json.hpp"
#include "report/recorder.hpp"

namespace rangeguard::tools {

/// Those that lasted longest. `name` spells an id, and `seconds` turns a time into the page's.
template <class Name, class Seconds>
Json suspect_links_json(const Ledger& ledger, Name name, Seconds seconds) {
  constexpr std::size_t max_listed_links = 200;
  std::vector<const std::pair<const Ledger::LinkKey, LinkTotals>*> links;
  links.reserve(ledger.links.size());
  for (const auto& link : ledger.links) links.push_back(&link);
  std::stable_sort(links.begin(), links.end(),
                   [](const auto* a, const auto* b) { return a->second.epochs > b->second.epochs; });
  links.resize(std::min(links.size(), max_listed_links));

  Json list = Json::array();
  for (const auto* link : links) {
    const auto& [sensor, from, to] = link->first;
    const LinkTotals& totals = link->second;
    Json json;
    json["sensor"] = std::string(sensor);
    json["from"] = name(from);
    json["to"] = name(to);
    json["epochs"] = totals.epochs;
    json["first"] = seconds(totals.first);
    json["last"] = seconds(totals.last);
    json["excess"] = to_digits(totals.excess(), 3);
    json["bothWays"] = totals.errs_both_ways();
    list.push_back(std::move(json));
  }
  return list;
}

/// The monitor's counts, after those of what never reached it.
inline Json set_aside_json(const Ledger& ledger, std::vector<ReportText::Count> counts) {
  for (const Cause cause : all_causes) counts.push_back({to_string(cause), ledger.set_aside[cause]});
  Json list = Json::array();
  for (const ReportText::Count& entry : counts) {
    if (entry.count == 0) continue;
    Json json;
    json["cause"] = entry.cause;
    json["count"] = entry.count;
    list.push_back(std::move(json));
  }
  return list;
}

}  // namespace rangeguard::tools
