#include "live/node/corrections.hpp"

#include <cctype>
#include <cmath>

#include "live/node/topics.hpp"

namespace rangeguard::tools {
namespace {

/// For what is not known. Estimators cannot take an infinite one.
constexpr double unknown_variance = 1e6;

/// A bound holds more surely than three sigmas do, so this errs toward too large a variance.
double variance_within(double bound) {
  return std::isfinite(bound) ? bound * bound / 9 : unknown_variance;
}

}  // namespace

Corrections::Corrections(const std::string& pattern, const RobotNames& names, const Intake& intake,
                         Publisher& publisher)
    : pattern_(TopicPattern::for_poses(pattern)), names_(names), intake_(intake), publisher_(publisher) {}

/// ROS 2 refuses a topic of which a part starts with a digit, as a MAVLink system's name does.
std::string Corrections::topic_of(const std::string& robot) const {
  const std::string token = topic_token(robot);
  const std::string topic = pattern_.topic({token});
  const bool refused =
      std::isdigit(static_cast<unsigned char>(token[0])) != 0 && topic.find("/" + token) != std::string::npos;
  return refused ? pattern_.topic({"robot_" + token}) : topic;
}

void Corrections::publish(const Epoch& epoch, const std::vector<Message>& used) {
  for (const Message& message : used) {
    const std::optional<RobotId> id =
        message.kind == MessageKind::pose ? names_.find(message.robot) : std::nullopt;
    if (id && !message.frame.empty()) echoes_[*id].frame = message.frame;
    if (id && message.attitude) echoes_[*id].attitude = *message.attitude;
  }
  if (intake_.geodetic() && !intake_.frame()) return;
  for (const RobotRow& robot : epoch.robots) {
    const std::string topic = topic_of(names_[robot.id]);
    publisher_.advertise(topic, intake_.geodetic() ? wire_types::fix : wire_types::covariance_pose);
    if (std::isfinite(robot.bound_horizontal + robot.reported[0] + robot.correction[0]))
      publisher_.send(topic, message_of(robot, epoch.time));
  }
}

WireMessage Corrections::message_of(const RobotRow& robot, double time) {
  const bool flat = intake_.settings().dimension == 2;
  Point position = robot.reported;
  for (std::size_t axis = 0; axis < position.size(); ++axis) position[axis] += robot.correction[axis];
  const double level = variance_within(robot.bound_horizontal);
  const double upright = flat ? unknown_variance : variance_within(robot.bound_vertical);
  const Echo& echo = echoes_[robot.id];
  if (const std::optional<LocalFrame>& frame = intake_.frame()) {
    Point place = frame->to_geodetic(position);
    intake_.raise_to_ellipsoid(place[2]);
    return fix_message({time, echo.frame}, place, {level, level, upright});
  }
  return covariance_pose_message(
      {time, echo.frame}, position, echo.attitude,
      {level, level, upright, unknown_variance, unknown_variance, unknown_variance});
}

}  // namespace rangeguard::tools
