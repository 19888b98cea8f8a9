#include "logs/reconcile.hpp"

#include <map>

#include "common/text.hpp"
#include "logs/frames/heights.hpp"
#include "logs/frames/px4_origin.hpp"
#include "logs/rig/radio_owners.hpp"
#include "logs/topics/numbering.hpp"

namespace rangeguard::tools {
namespace {

using Amend = std::function<void(NamedSample&)>;

class AmendedReader : public TableReader {
 public:
  AmendedReader(std::unique_ptr<TableReader> reader, Amend amend)
      : reader_(std::move(reader)), amend_(std::move(amend)) {}

  bool next(NamedSample& sample) override {
    if (!reader_->next(sample)) return false;
    amend_(sample);
    return true;
  }

 private:
  std::unique_ptr<TableReader> reader_;
  Amend amend_;
};

/// The readers share one `amend`, so the names that it gives stand as long as the tables do.
void amend_tables(Inputs& inputs, SampleKind kind, Amend amend) {
  const Amend shared = [kept = std::make_shared<Amend>(std::move(amend))](NamedSample& sample) {
    (*kept)(sample);
  };
  for (Table& table : inputs.tables) {
    if (table.kind != kind) continue;
    table.open = [open = table.open, shared](LogRemarks& remarks) {
      return std::make_unique<AmendedReader>(open(remarks), shared);
    };
  }
}

/// Reads each table of a kind for as long as `visit` returns true.
template <class Visit>
void survey_tables(const Inputs& inputs, SampleKind kind, Visit visit) {
  for (const Table& table : inputs.tables) {
    if (table.kind != kind) continue;
    LogRemarks unheard;
    const auto reader = table.open(unheard);
    for (NamedSample sample; reader->next(sample);) {
      if (sample.kind == kind && !visit(sample, table)) break;
    }
  }
}

RobotNames names_in(const NamedRig& rig) {
  RobotNames names;
  for (const NamedRig::Anchor& anchor : rig.anchors) names.add(anchor.name);
  for (const NamedRig::Radio& radio : rig.radios) names.add(radio.name);
  return names;
}

}  // namespace

void reconcile_origins(Inputs& inputs) {
  std::optional<Point> first;
  bool differ = false, some_geodetic = inputs.rig.geodetic;
  bool some_metric = !inputs.rig.anchors.empty() && !inputs.rig.geodetic;
  survey_tables(inputs, SampleKind::position, [&](const NamedSample& position, const Table&) {
    if (!position.has_own_origin) {
      (position.geodetic ? some_geodetic : some_metric) = true;
    } else if (!std::isnan(position.origin[0] + position.value[0])) {
      first = first.value_or(position.origin);
      differ = differ || !is_same_origin(*first, position.origin);
    }
    return position.has_own_origin;
  });
  if (!first || (!differ && !some_geodetic)) return;
  if (some_metric) {
    return inputs.remarks.warn(
        "PX4's local positions have different origins (ref_lat, ref_lon, ref_alt), but are taken as they "
        "stand, "
        "since the anchors or other positions are in metres. Give those in latitude and longitude.");
  }
  inputs.choices.emplace_back("Placed PX4's local positions by their origins: ref_lat, ref_lon and ref_alt.");
  amend_tables(inputs, SampleKind::position, [](NamedSample& sample) {
    if (sample.kind == SampleKind::position && sample.has_own_origin) place_by_origin(sample);
  });
}

void reconcile_heights(double geoid_height, bool refuse, Inputs& inputs) {
  Geoid geoid(geoid_height);
  std::map<HeightDatum, std::string> sources;  // the first of each datum
  survey_tables(inputs, SampleKind::position, [&](const NamedSample& position, const Table& table) {
    if (position.datum == HeightDatum::unknown) return false;
    if (!std::isnan(position.value[2])) sources.try_emplace(position.datum, table.name);
    geoid.hear(position.robots[0], position.geoid_height);
    return true;
  });
  if (inputs.rig.datum != HeightDatum::unknown) sources.try_emplace(inputs.rig.datum, "the anchors");
  if (sources.count(HeightDatum::ellipsoid) == 0) {
    if (geoid.is_given())
      inputs.remarks.warn("--geoid-height changes nothing: no height is known to be above the ellipsoid.");
    return;
  }
  if (sources.size() == 1 && !geoid.is_given()) return;
  const std::string subject =
      "The heights of " + sources[HeightDatum::ellipsoid] + " are above the ellipsoid";
  if (!geoid.height()) {
    const std::string text = subject + ", and those of " + sources[HeightDatum::sea_level] +
                             " above sea level. To bring them to one datum, " + geoid_advice + ".";
    if (refuse) throw std::runtime_error(text + " (--force goes on regardless.)");
    return inputs.remarks.warn(text);
  }
  inputs.choices.push_back(subject + ". They are brought to sea level, which " +
                           (geoid.is_given() ? "--geoid-height puts" : "the receivers put") + " at " +
                           brief(*geoid.height()) + " m.");
  geoid.convert(inputs.rig, HeightDatum::sea_level);
  amend_tables(inputs, SampleKind::position, [geoid](NamedSample& sample) {
    geoid.convert(sample.value[2], sample.datum, HeightDatum::sea_level);
    if (sample.datum == HeightDatum::ellipsoid) sample.datum = HeightDatum::sea_level;
  });
}

void reconcile_radios(Inputs& inputs) {
  RadioOwners owners;
  survey_tables(inputs, SampleKind::range, [&](const NamedSample& range, const Table&) {
    owners.hear(range.robots[2], range.robots[0]);
    return !range.robots[2].empty();
  });
  if (owners.empty()) return;
  amend_tables(inputs, SampleKind::range, [owners, listed = names_in(inputs.rig)](NamedSample& range) {
    owners.rename(range.robots[0], range.robots[1], range.robots[2],
                  [&](std::string_view name) { return listed.find(name).has_value(); });
  });
}

void reconcile_numbers(Inputs& inputs) {
  const RobotNames listed = names_in(inputs.rig);
  RobotNames placed, ranged;
  survey_tables(inputs, SampleKind::position, [&](const NamedSample& position, const Table&) {
    return placed.add(position.robots[0]) < limits::robots;
  });
  survey_tables(inputs, SampleKind::range, [&](const NamedSample& range, const Table&) {
    for (const std::string_view name : {range.robots[0], range.robots[1]}) {
      if (name.empty() || listed.find(name)) continue;
      if (ranged.add(name) >= limits::robots || placed.find(name)) return false;
    }
    return true;
  });
  const Renaming renaming = match_by_number(placed, ranged);
  if (renaming.empty()) return;
  inputs.choices.push_back("Matched the robots by number: " + quote(renaming.begin()->first) + " is " +
                           quote(renaming.begin()->second) + " in the ranges, and so on.");
  amend_tables(inputs, SampleKind::position, [renaming](NamedSample& sample) {
    if (const auto found = renaming.find(sample.robots[0]); found != renaming.end())
      sample.robots[0] = found->second;
  });
}

}  // namespace rangeguard::tools
