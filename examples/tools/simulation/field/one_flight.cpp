#include "simulation/field/one_flight.hpp"

#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include "common/output_file.hpp"
#include "common/text.hpp"
#include "simulation/field/instruments.hpp"

namespace rangeguard::tools::field {
namespace {

std::string name_of(const World& world, RobotId id) {
  const char* prefix = id < world.plan.robots ? "r" : id < world.bodies.size() ? "anchor" : "radio";
  return prefix + std::to_string(id);
}

std::string at_epoch(std::size_t epoch) {
  return time_text(double(epoch) / epochs_per_second);
}

std::string what_befell(const World& world, RobotId id) {
  const Body& body = world.bodies[id];
  const auto is_off = [&](const Point& error) { return norm(error) > world.plan.options.alert_limit; };
  const auto first = std::find_if(body.error.begin(), body.error.end(), is_off);
  const std::string name = "  " + name_of(world, id);
  std::string lines;
  if (first != body.error.end()) {
    double largest = 0;
    for (const Point& error : body.error) largest = std::max(largest, norm(error));
    lines += name + " is past the limit at " + at_epoch(std::size_t(first - body.error.begin())) +
             " s, by up to " + brief(largest) + " m\n";
  }
  if (body.fix_lost != never) lines += name + " loses its fix at " + brief(body.fix_lost) + " s\n";
  if (body.radio_hangs != never) lines += name + "'s radio hangs at " + brief(body.radio_hangs) + " s\n";
  return lines;
}

/// A header with the third axis, written as [,z], kept or left out.
std::string header_for(int dimension, std::string names) {
  for (std::size_t open = names.find('['); open != std::string::npos; open = names.find('[')) {
    const std::size_t length = names.find(']') - open + 1;
    names.replace(open, length, dimension == 3 ? names.substr(open + 1, length - 2) : "");
  }
  return names + '\n';
}

void append_cells(std::string& row, const double* values, int count, int decimals = 4) {
  for (int i = 0; i < count; ++i) append_fixed(row += ',', values[i], decimals);
}

struct Tables {
  std::string positions;
  std::string ranges;
  std::string truth;
};

Tables log_tables(const World& world) {
  const int dimension = world.plan.dimension;
  const bool stated = world.plan.has(Trait::stated_accuracy);
  Instruments instruments(world);
  Tables tables{
      header_for(dimension, std::string("time,robot,x,y[,z]") + (stated ? ",sigma[,vertical_sigma]" : "") +
                                (instruments.logs_attitude() ? ",yaw" : "")),
      "time,from,to,range\n", header_for(dimension, "time,robot,x,y[,z],error_x,error_y[,error_z]")};
  for (std::size_t epoch = 0; epoch < world.plan.epochs; ++epoch) {
    for (const Sample& sample : instruments.up_to(epoch)) {
      if (sample.kind == SampleKind::attitude) continue;
      const bool range = sample.kind == SampleKind::range;
      std::string& out = range ? tables.ranges : tables.positions;
      out += time_text(sample.time) + ',' + name_of(world, sample.robots[0]);
      if (range) out += ',' + name_of(world, sample.robots[1]);
      append_cells(out, sample.value.data(), range ? 1 : dimension);
      const std::array<double, 2> sigmas = {sample.accuracy.horizontal, sample.accuracy.vertical};
      const double yaw = 2 * std::atan2(sample.attitude[3], sample.attitude[0]);
      if (!range && stated) append_cells(out, sigmas.data(), dimension - 1);
      if (!range && instruments.logs_attitude()) append_cells(out, &yaw, 1, 6);
      out += '\n';
    }
    for (RobotId id = 0; id < world.bodies.size(); ++id) {
      tables.truth += at_epoch(epoch) + ',' + name_of(world, id);
      append_cells(tables.truth, world.bodies[id].track[epoch].data(), dimension);
      append_cells(tables.truth, world.bodies[id].error[epoch].data(), dimension);
      tables.truth += '\n';
    }
  }
  return tables;
}

std::string anchor_table(const World& world) {
  std::string table = header_for(world.plan.dimension, "anchor,x,y[,z]");
  for (const Rig::Anchor& anchor : world.rig.anchors) {
    append_cells(table += name_of(world, anchor.id), anchor.position.data(), world.plan.dimension);
    table += '\n';
  }
  return table;
}

std::string radio_table(const World& world) {
  std::string table = header_for(world.plan.dimension, "radio,robot,x,y[,z]");
  for (const Rig::Radio& radio : world.rig.radios) {
    table += name_of(world, radio.id) + ',' + name_of(world, radio.robot);
    append_cells(table, radio.offset.data(), world.plan.dimension);
    table += '\n';
  }
  return table;
}

}  // namespace

std::string flight_story(const World& world, const Score& score) {
  constexpr std::size_t most_lapses = 30;
  const Options& options = world.plan.options;
  std::string story = "Flight " + std::to_string(world.plan.seed) + ", " + describe(world.plan) +
                      ". Alert limit " + brief(options.alert_limit) + " m, range sigma " +
                      brief(options.range_sigma) + " m, spacing " + brief(world.plan.spacing) + " m.\n";
  for (RobotId id = 0; id < world.bodies.size(); ++id) story += what_befell(world, id);
  story += score.lapses.empty() ? "No verdict was wrong.\n" : "Wrong verdicts:\n";
  for (std::size_t i = 0; i < std::min(score.lapses.size(), most_lapses); ++i) {
    const Lapse& lapse = score.lapses[i];
    story += std::string("  ") + to_string(lapse.measure) +
             (lapse.measure == false_alarm ? "" : " of " + name_of(world, lapse.body)) + " at " +
             at_epoch(lapse.first) + (lapse.last > lapse.first ? " to " + at_epoch(lapse.last) : "") + " s\n";
  }
  if (score.lapses.size() > most_lapses) {
    story += "  and " + counted(score.lapses.size() - most_lapses, "more run") + '\n';
  }
  return story;
}

void write_flight(const World& world, const Campaign& campaign, const std::string& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw std::runtime_error("cannot make the folder " + quote(folder) + ": " + error.message());
  const auto write = [&folder](const std::string& name, const std::string& text) {
    OutputFile file((std::filesystem::path(folder) / name).string());
    file.stream() << text;
    file.commit();
  };
  const Options& options = world.plan.options;
  std::string arguments = "--position-sigma " + brief(options.position_sigma) + " --range-sigma " +
                          brief(options.range_sigma) + " --alert-limit " + brief(options.alert_limit);
  if (options.vertical_sigma > 0) arguments += " --vertical-sigma " + brief(options.vertical_sigma);
  if (campaign.distributed) arguments += " --distributed --loss " + brief(campaign.loss);
  const auto write_input = [&](const std::string& flag, const std::string& text) {
    write(flag + ".csv", text);
    arguments += " --" + flag + ' ' + flag + ".csv";
  };

  const Tables tables = log_tables(world);
  write_input("positions", tables.positions);
  write_input("ranges", tables.ranges);
  if (!world.rig.anchors.empty()) write_input("anchors", anchor_table(world));
  if (!world.rig.radios.empty()) write_input("radios", radio_table(world));
  write("truth.csv", tables.truth);
  write("arguments", arguments + '\n');
}

}  // namespace rangeguard::tools::field
