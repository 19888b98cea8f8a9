#include "sensor/radios.hpp"

#include <algorithm>
#include <gz/sim/Model.hh>
#include <gz/sim/Util.hh>
#include <gz/sim/World.hh>

namespace rangeguard::gazebo {
namespace {

void fit_out(Radio& radio, const Settings& settings) {
  std::mt19937_64 random = random_for(settings.seed, "bias " + radio.name);
  radio.bias = settings.bias_sigma * std::normal_distribution<>()(random);
  radio.offset = settings.offset;
  for (const RadioSettings& own : settings.radios) {
    if (!own.models.fit(radio.name)) continue;
    radio.bias = own.bias.value_or(radio.bias);
    radio.offset = own.offset.value_or(radio.offset);
  }
}

std::optional<Reading> read_link(const Settings& settings, const Radio& from, const Radio& to, bool blocked,
                                 std::int64_t cycle) {
  std::mt19937_64 random =
      random_for(settings.seed, "range " + std::to_string(cycle) + " " + from.name + "::" + to.name);
  if (std::bernoulli_distribution(settings.loss)(random)) return std::nullopt;
  const double distance = from.position().Distance(to.position());
  double range = distance + from.bias + to.bias + settings.sigma * std::normal_distribution<>()(random);
  if (blocked && settings.walls) {
    if (std::bernoulli_distribution(settings.walls->loss)(random)) return std::nullopt;
    range += settings.walls->excess * std::exponential_distribution<>()(random);
  }
  return Reading{from.name, to.name, std::max(range, 0.0), distance, blocked};
}

}  // namespace

std::mt19937_64 random_for(std::uint64_t seed, const std::string& purpose) {
  return std::mt19937_64(std::hash<std::string>()(std::to_string(seed) + " " + purpose));
}

std::vector<Radio> find_radios(const Settings& settings, const gz::sim::EntityComponentManager& ecm) {
  std::vector<Radio> radios;
  for (const gz::sim::Entity entity : gz::sim::World(gz::sim::worldEntity(ecm)).Models(ecm)) {
    const gz::sim::Model model(entity);
    Radio radio;
    radio.name = model.Name(ecm);
    if (settings.twins.fit(radio.name)) {
      radio.role = Radio::Role::twin;
    } else if (settings.models.fit(radio.name)) {
      radio.role = model.Static(ecm) ? Radio::Role::anchor : Radio::Role::robot;
    } else {
      continue;
    }
    radio.model = entity;
    radio.body = gz::sim::worldPose(entity, ecm);
    fit_out(radio, settings);
    radios.push_back(std::move(radio));
  }
  std::sort(radios.begin(), radios.end(), [](const Radio& a, const Radio& b) { return a.name < b.name; });
  return radios;
}

std::vector<Link> find_links(const Settings& settings, const std::vector<Radio>& radios) {
  std::vector<Link> links;
  for (std::size_t first = 0; first < radios.size(); ++first) {
    for (std::size_t second = first + 1; second < radios.size(); ++second) {
      const Radio& a = radios[first];
      const Radio& b = radios[second];
      const bool both_anchors = a.role == Radio::Role::anchor && b.role == Radio::Role::anchor;
      if (!both_anchors && a.position().Distance(b.position()) <= settings.reach)
        links.push_back({first, second});
    }
  }
  return links;
}

std::vector<Reading> measure(const Settings& settings, const std::vector<Radio>& radios,
                             const std::vector<Link>& links, std::int64_t cycle) {
  std::vector<Reading> readings;
  for (const Link& link : links) {
    for (const auto& [from, to] : {std::pair(link.first, link.second), std::pair(link.second, link.first)}) {
      if (radios[from].role == Radio::Role::anchor) continue;
      if (auto reading = read_link(settings, radios[from], radios[to], link.blocked, cycle))
        readings.push_back(std::move(*reading));
    }
  }
  return readings;
}

}  // namespace rangeguard::gazebo
