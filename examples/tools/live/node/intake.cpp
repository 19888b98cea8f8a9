#include "live/node/intake.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "common/text.hpp"
#include "logs/frames/px4_origin.hpp"

namespace rangeguard::tools {

Intake::Intake(const NodeFlags& flags, Roster& roster, Warnings& warnings)
    : names_(roster.names()),
      warnings_(warnings),
      settings_(flags.monitor.settings(flags.dimension)),
      geoid_(flags.rig.geoid_height) {
  LogRemarks remarks;
  NamedRig named = read_rig(flags.rig, flags.fields, remarks);
  for (const std::string& warning : remarks.warnings) warnings.add(warning);
  datum_ = geoid_.is_given() ? HeightDatum::sea_level : named.datum;
  geoid_.convert(named, datum_);
  if (!named.anchors.empty()) geodetic_ = named.geodetic;
  if (geodetic()) {
    std::vector<Point> places;
    for (const NamedRig::Anchor& anchor : named.anchors) places.push_back(anchor.position);
    frame_.emplace(middle_of(places));
  }

  RobotNames rig_names;
  rig_ = PlacedRig(named, frame_, flags.dimension, rig_names);
  settings_.rig = rig_.rig();
  // Radios come last. They go by other names than their own, which a robot that joins later may have too.
  const std::size_t first_radio = rig_names.size() - named.radios.size();
  for (RobotId id = 0; id < rig_names.size(); ++id) {
    const std::string name =
        id < first_radio ? rig_names[id] : "radio " + named.radios[id - first_radio].name;
    if (!roster.enrol_agent(name) || names_.find(name) != id) {
      throw std::runtime_error("the anchors and radios are too many, or " + quote(name) +
                               " needs another name");
    }
  }
  fixes_.emplace(std::vector<FirstFix>(), frame_, settings_.dimension, settings_.options.alert_limit,
                 settings_.rig);
}

const std::string& Intake::carrier(const std::string& name) const {
  const Rig::Radio* radio = rig_.radio(name);
  return radio != nullptr ? names_[radio->robot] : name;
}

bool Intake::is_anchor(const std::string& name) const {
  const std::optional<RobotId> id = names_.find(name);
  return id && *id < settings_.rig.anchors.size();
}

void Intake::reconcile(Message& message) {
  if (message.kind == MessageKind::range) {
    radio_owners_.hear(message.radio, message.robot);
    radio_owners_.rename(message.robot, message.other, message.radio, [this](const std::string& name) {
      return rig_.radio(name) != nullptr || is_anchor(name);
    });
  } else if (message.kind == MessageKind::pose) {
    if (message.has_own_origin) reconcile_origin(message);
    reconcile_height(message);
  }
}

/// A vehicle without an origin may be indoors, in a frame that all share, or may still wait for its first
/// fix.
void Intake::reconcile_origin(Message& pose) {
  const bool has_origin = !std::isnan(pose.origin[0]);
  if (!geodetic_ && !std::isnan(pose.value[0])) geodetic_ = has_origin;
  if (geodetic()) return place_by_origin(pose);
  if (!has_origin || std::isnan(pose.value[0])) return;
  if (!first_origin_) first_origin_ = pose.origin;
  if (is_same_origin(*first_origin_, pose.origin)) return;
  warnings_.add(
      std::string("PX4's local positions have different origins, but are taken as they stand, since ") +
      (frame_is_surveyed() ? "the anchors are in metres. Give those in latitude and longitude"
                           : "the first had none. Start again now, or use vehicle_global_position"));
}

void Intake::reconcile_height(Message& pose) {
  geoid_.hear(pose.robot, pose.geoid_height);
  if (std::isnan(pose.value[2])) return;
  if (datum_ == HeightDatum::unknown) datum_ = pose.datum;
  if (geoid_.convert(pose.value[2], pose.datum, datum_) || settings_.dimension == 2) return;
  warnings_.add("not using the heights of " + quote(pose.robot) + ": they are " + datum_text(pose.datum) +
                ", and the others " + datum_text(datum_) + ". To use them, " + geoid_advice);
  pose.value[2] = no_number;
  pose.accuracy.vertical = std::numeric_limits<double>::infinity();
}

void Intake::raise_to_ellipsoid(double& height) const {
  if (geoid_.convert(height, datum_, HeightDatum::ellipsoid)) return;
  warnings_.add(std::string("corrected altitudes are above sea level, as the input's are, though NavSatFix "
                            "defines them above the ellipsoid. To convert them, ") +
                geoid_advice);
}

bool Intake::accepts(const Message& pose) {
  // Before its first fix, a PX4 local position does not tell what terms it will have.
  if (pose.has_own_origin && std::isnan(pose.value[0]) && geodetic_ != pose.geodetic) return false;
  if (!geodetic_) geodetic_ = pose.geodetic;
  if (pose.geodetic == geodetic()) return true;
  warnings_.add("setting aside the positions of " + quote(pose.robot) + ": they are in " +
                (pose.geodetic ? "latitude and longitude" : "metres") + ", unlike " +
                (frame_is_surveyed() ? "the anchors" : "the first robot's"));
  return false;
}

void Intake::set_frame(const Point& origin) {
  frame_.emplace(origin);
  fixes_.emplace(std::vector<FirstFix>(), frame_, settings_.dimension, settings_.options.alert_limit,
                 settings_.rig);
}

void Intake::add(const Message& message, std::vector<Sample>& samples) {
  if (message.kind == MessageKind::pose) add_pose(message, samples);
  if (message.kind == MessageKind::range) add_range(message, samples);
}

void Intake::add_pose(const Message& message, std::vector<Sample>& samples) {
  const std::optional<RobotId> robot = names_.find(message.robot);
  if (!robot || is_anchor(message.robot) || !accepts(message)) {
    ++set_aside_[!robot                         ? "too many robots"
                 : is_anchor(message.robot)     ? "position of an anchor"
                 : std::isnan(message.value[0]) ? "no fix"
                                                : "in another frame"];
    return;
  }
  if (settings_.dimension == 3 && std::isnan(message.value[2]) && !std::isnan(message.value[0])) {
    warnings_.add("some positions have no height. For ground robots, pass --dimension 2");
  }
  if (!message.geodetic && !message.frame.empty()) {
    if (frame_name_.empty()) frame_name_ = message.frame;
    if (frame_name_ != message.frame && !std::exchange(frame_names_differ_, true)) {
      warnings_.add("the poses name different frames (" + listed({frame_name_, message.frame}) +
                    "). They are taken to be one shared frame");
    }
  }
  if (message.attitude)
    samples.push_back({SampleKind::attitude, message.stamp, {*robot, 0, 0}, {}, {}, *message.attitude});
  Sample pose{SampleKind::position, message.stamp, {*robot, 0, 0}, message.value, message.accuracy};
  if (geodetic() && !frame_) pose.value.fill(std::nan(""));
  if (!fixes_->clean(pose)) ++set_aside_["no fix"];
  samples.push_back(pose);
}

void Intake::add_range(const Message& message, std::vector<Sample>& samples) {
  constexpr std::size_t most_strangers = 100;
  Sample range{SampleKind::range, message.stamp, {}, message.value};
  bool known = true;
  for (const std::size_t end : {0U, 1U}) {
    const std::string& name = end == 0 ? message.robot : message.other;
    const Rig::Radio* radio = rig_.radio(name);
    const std::optional<RobotId> id = radio != nullptr ? radio->id : names_.find(name);
    if (!id && strangers_.size() < most_strangers) strangers_.insert(name);
    known = known && id;
    range.robots[end] = id.value_or(0);
  }
  const char* cause = !known                           ? "names a robot without a pose"
                      : !std::isfinite(range.value[0]) ? "no reading"
                                                       : failed_range_cause(range.value[0]);
  if (cause != nullptr) {
    ++set_aside_[cause];
    return;
  }
  fixes_->hear(range);
  samples.push_back(range);
}

std::vector<std::string> Intake::strangers() const {
  std::vector<std::string> names;
  std::copy_if(strangers_.begin(), strangers_.end(), std::back_inserter(names),
               [this](const std::string& name) { return !names_.find(name); });
  std::sort(names.begin(), names.end(), natural_less);
  return names;
}

SetAsideCounts Intake::with_counts(SetAsideCounts counts) const {
  for (const auto& [cause, count] : set_aside_) counts[cause] += count;
  return counts;
}

}  // namespace rangeguard::tools
