#include "logs/rows/roles.hpp"

#include <algorithm>

#include "logs/rows/values.hpp"

namespace rangeguard::tools {
namespace {

using Roles = std::vector<RoleNames>;
constexpr Quantity unitless = Quantity::none;

// clang-format off
constexpr RoleNames column_time = {Role::time, "time", Quantity::time, {"time",
    "timestamp stamp headerstamp datetime unixtime timeunix unixtimestamp timeutc",
    "t ts utc epoch elapsed elapsedtime timeboot sec secs seconds stampsec headerstampsec"}};
constexpr RoleNames column_nanoseconds = {Role::nanoseconds, "nanosec", unitless, {"nanosec",
    "nsec nsecs stampnanosec headerstampnanosec", "stampnsecs headerstampnsec headerstampnsecs"}};
constexpr RoleNames header_time = {Role::time, "time", Quantity::time, {"headerstamp"}};
constexpr RoleNames header_nanoseconds = {Role::nanoseconds, "nanosec", unitless,
    {"headerstampnanosec headerstampnsec"}};
constexpr RoleNames autopilot_time = {Role::time, "time", Quantity::time, {"timestamp", "time"}};
constexpr RoleNames recorded_time = {Role::recorded, "recorded", Quantity::time, {}};

constexpr RoleNames robot_name = {Role::name_0, "robot", unitless, {"robot",
    "robotid robotname drone droneid uav uavid vehicle vehicleid agent agentid",
    "id name node nodeid tag tagid device deviceid sysid", "rigidbodyname"}};
constexpr RoleNames autopilot_name = {Role::name_0, "robot", unitless, {"robot", "sysid"}};
constexpr RoleNames from_name = {Role::name_0, "from", unitless, {"from",
    "fromid idfrom fromrobot source sourceid src initiator sender",
    "robot robotid id tag tagid observer tx a i id1 ida robot1 robota node1 nodea",
    "initiatorid requester requesterid senderid srcid srcaddr sourceaddress fromaddress selfid nodeid tagaddress"}};
constexpr RoleNames to_name = {Role::name_1, "to", unitless, {"to",
    "toid idto torobot target targetid destination dest dst responder receiver",
    "neighbour neighbor peer peerid anchor anchorid rx b j id2 idb robot2 robotb node2 nodeb",
    "responderid receiverid destinationid destid dstid dstaddr destinationaddress toaddress remoteid "
    "remoteaddress neighbourid neighborid anchorids anchoraddress beacon beaconid macdest ids id nodeid address"}};

constexpr std::array<RoleNames, 3> cartesian_axes = {{
    {Role::value_0, "x", Quantity::length, {"x", "px posx xpos positionx xposition posepositionx poseposepositionx",
        "east easting", "tx pointx translationx transformtranslationx position0 pos3d0"}},
    {Role::value_1, "y", Quantity::length, {"y", "py posy ypos positiony yposition posepositiony poseposepositiony",
        "north northing", "ty pointy translationy transformtranslationy position1 pos3d1"}},
    {Role::value_2, "z", Quantity::length, {"z", "pz posz zpos positionz zposition posepositionz poseposepositionz",
        "up down height alt altitude elevation", "tz pointz translationz transformtranslationz position2 pos3d2"}}}};
constexpr std::array<RoleNames, 3> geodetic_axes = {{
    {Role::value_0, "lat", Quantity::degrees, {"lat", "latitude", "gpslat",
        "positionlatitude posepositionlatitude receiverlatitude"}},
    {Role::value_1, "lon", Quantity::degrees, {"lon", "longitude lng long", "gpslon",
        "positionlongitude posepositionlongitude receiverlongitude"}},
    {Role::value_2, "alt", Quantity::length, {"alt", "altitude",
        "gpsalt height elevation ele altmsl altitudemsl altellipsoid z up",
        "positionaltitude posepositionaltitude receiveraltitudemsl altitudeellipsoid"}}}};
constexpr std::array<RoleNames, 3> direction_axes = {{
    {Role::value_0, "x", unitless, {"x", "ux bx dx bearingx", "east"}},
    {Role::value_1, "y", unitless, {"y", "uy by dy bearingy", "north"}},
    {Role::value_2, "z", unitless, {"z", "uz bz dz bearingz", "up down"}}}};

constexpr std::array<RoleNames, 9> fix_qualities = {{
    {Role::sigma, "sigma", Quantity::length, {"sigma", "horizontalsigma sigmahorizontal sigmah horizontalaccuracy"}},
    {Role::vertical_sigma, "vertical_sigma", Quantity::length, {"verticalsigma",
        "sigmavertical sigmav verticalaccuracy"}},
    {Role::variance_x, "variance_x", unitless, {"posecovariance0 positioncovariance0 positionvariance0",
        "posecovariance0x0 positioncovariance0x0 posecovariance00 positioncovariance00"}},
    {Role::variance_y, "variance_y", unitless, {"posecovariance7 positioncovariance4 positionvariance1",
        "posecovariance1x1 positioncovariance1x1 posecovariance11 positioncovariance11"}},
    {Role::variance_z, "variance_z", unitless, {"posecovariance14 positioncovariance8 positionvariance2",
        "posecovariance2x2 positioncovariance2x2 posecovariance22 positioncovariance22"}},
    {Role::covariance_type, "covariance_type", unitless, {"positioncovariancetype"}},
    {Role::status, "status", unitless, {"statusstatus"}},
    {Role::delay, "link_delay", unitless, {"linkdelay"}},
    {Role::frame, "frame", unitless, {"headerframeid"}}}};
constexpr std::array<RoleNames, 6> autopilot_qualities = {{
    {Role::sigma, "sigma", Quantity::length, {"eph receivereph"}},
    {Role::vertical_sigma, "vertical_sigma", Quantity::length, {"epv receiverepv"}},
    {Role::fix_type, "fix_type", unitless, {"fixtype receiverfixtype"}},
    {Role::valid, "valid", unitless, {"latlonvalid xyvalid"}},
    {Role::height_valid, "height_valid", unitless, {"altvalid zvalid"}},
    {Role::ellipsoid_height, "alt_ellipsoid", Quantity::length,
        {"altellipsoid altitudeellipsoid receiveraltitudeellipsoid"}}}};
constexpr std::array<RoleNames, 5> px4_origin_parts = {{
    {Role::origin_0, "ref_lat", unitless, {"reflat"}}, {Role::origin_1, "ref_lon", unitless, {"reflon"}},
    {Role::origin_2, "ref_alt", unitless, {"refalt"}},
    {Role::has_origin, "xy_global", unitless, {"xyglobal"}},
    {Role::has_origin_height, "z_global", unitless, {"zglobal"}}}};
constexpr std::array<RoleNames, 2> px4_radio_roles = {{
    {Role::radio, "mac", unitless, {"mac"}}, {Role::status, "status", unitless, {"status"}}}};

constexpr std::array<RoleNames, 5> attitude_parts = {{
    {Role::yaw, "yaw", Quantity::angle, {"yaw"}},
    {Role::qx, "qx", unitless, {"qx", "quatx orientationx poseorientationx poseposeorientationx transformrotationx"}},
    {Role::qy, "qy", unitless, {"qy", "quaty orientationy poseorientationy poseposeorientationy transformrotationy"}},
    {Role::qz, "qz", unitless, {"qz", "quatz orientationz poseorientationz poseposeorientationz transformrotationz"}},
    {Role::qw, "qw", unitless, {"qw", "quatw orientationw poseorientationw poseposeorientationw transformrotationw"}}}};
constexpr std::array<RoleNames, 5> autopilot_attitude_parts = {{
    {Role::yaw, "yaw", Quantity::angle, {"yaw"}},
    {Role::qx, "qx", unitless, {"q1"}}, {Role::qy, "qy", unitless, {"q2"}},
    {Role::qz, "qz", unitless, {"q3"}}, {Role::qw, "qw", unitless, {"q0"}}}};

constexpr std::array<RoleNames, 5> range_roles = {{
    from_name, to_name,
    {Role::value_0, "range", Quantity::length, {"range", "distance dist measuredrange measureddistance uwbrange",
        "r d value", "dis ranges distances dists disarr rangerange distancefromtag"}},
    {Role::shortest, "min_range", Quantity::length, {"minrange"}},
    {Role::longest, "max_range", Quantity::length, {"maxrange"}}}};
constexpr RoleNames first_name = {Role::name_1, "first", unitless, {"first", "firstid", "a anchor1 anchora"}};
constexpr RoleNames second_name = {Role::name_2, "second", unitless, {"second", "secondid", "b anchor2 anchorb"}};
constexpr std::array<RoleNames, 4> tdoa_roles = {{
    {Role::name_0, "source", unitless, {"source", "sourceid src", "from robot tag id"}}, first_name, second_name,
    {Role::value_0, "difference", Quantity::length, {"difference", "diff tdoa distancedifference rangedifference",
        "value"}}}};
constexpr std::array<RoleNames, 4> angle_roles = {{
    {Role::name_0, "at", unitless, {"at", "vertex observer", "from robot id"}}, first_name, second_name,
    {Role::value_0, "angle", Quantity::angle, {"angle", "theta", "value"}}}};

constexpr RoleNames anchor_name = {Role::name_0, "anchor", unitless, {"anchor",
    "anchorid anchorname beacon beaconid landmark landmarkid", "id name node nodeid robot"}};
constexpr std::array<RoleNames, 2> radio_names = {{
    {Role::name_0, "radio", unitless, {"radio", "radioid antenna antennaid tag tagid", "id name"}},
    {Role::name_1, "robot", unitless, {"robot", robot_name.titles[1], "anchor"}}}};
// clang-format on

template <class More>
void append_roles(Roles& roles, const More& more) {
  roles.insert(roles.end(), more.begin(), more.end());
}

}  // namespace

Dialect dialect_of(const Shape& shape) {
  std::vector<std::string> fields(shape.fields.size());
  std::transform(shape.fields.begin(), shape.fields.end(), fields.begin(), lower_case);
  const auto find_any = [&](std::string_view names) {
    return std::find_if(fields.begin(), fields.end(),
                        [&](const std::string& field) { return is_among(field, names); });
  };
  const auto has_any = [&](std::string_view names) { return find_any(names) != fields.end(); };
  const auto is_of_message = [](const std::string& field) {
    return field == "field" || field.rfind("field.", 0) == 0;
  };
  Dialect dialect;
  dialect.rostopic =
      shape.type.empty() && has_any("time %time") && std::any_of(fields.begin(), fields.end(), is_of_message);
  if (const auto recorded = find_any(dialect.rostopic ? "time %time" : "__time"); recorded != fields.end())
    dialect.recorded = static_cast<std::size_t>(recorded - fields.begin());
  dialect.message = !shape.type.empty() || dialect.rostopic;
  dialect.raw_gps = has_any("s_variance_m_s");
  dialect.autopilot =
      dialect.raw_gps || shape.type.rfind("px4_msgs/", 0) == 0 ||
      has_any("timestamp_sample lat_lon_reset_counter xy_valid terrain_alt_valid aoa_azimuth_dev");
  dialect.px4_topic = dialect.autopilot && !shape.type.empty() && has_any("timestamp") &&
                      !has_any("header.stamp.sec header.stamp");
  return dialect;
}

Roles roles_of(Subject subject, bool geodetic, const Dialect& dialect) {
  Roles roles;
  if (subject != Subject::anchor && subject != Subject::radio) {
    roles = {dialect.message ? header_nanoseconds : column_nanoseconds,
             dialect.message && !dialect.px4_topic ? header_time
             : dialect.autopilot                   ? autopilot_time
                                                   : column_time,
             recorded_time};
  }
  const bool of_one_robot = subject == Subject::position || subject == Subject::attitude;
  if (of_one_robot) roles.push_back(dialect.autopilot ? autopilot_name : robot_name);
  if (subject == Subject::anchor) roles.push_back(anchor_name);
  if (subject == Subject::radio) append_roles(roles, radio_names);
  if (subject == Subject::position || subject == Subject::anchor || subject == Subject::radio)
    append_roles(roles, geodetic ? geodetic_axes : cartesian_axes);
  if (subject == Subject::position && dialect.autopilot) append_roles(roles, autopilot_qualities);
  if (subject == Subject::position && dialect.autopilot && !geodetic) append_roles(roles, px4_origin_parts);
  if (subject == Subject::position) append_roles(roles, fix_qualities);
  if (of_one_robot) append_roles(roles, dialect.autopilot ? autopilot_attitude_parts : attitude_parts);
  if (subject == Subject::range) append_roles(roles, range_roles);
  if (subject == Subject::range && dialect.autopilot) append_roles(roles, px4_radio_roles);
  if (subject == Subject::bearing) append_roles(roles, Roles{from_name, to_name});
  if (subject == Subject::bearing) append_roles(roles, direction_axes);
  if (subject == Subject::tdoa) append_roles(roles, tdoa_roles);
  if (subject == Subject::angle) append_roles(roles, angle_roles);
  return roles;
}

bool is_needed(Subject subject, Role role) {
  if (role == Role::value_0 || role == Role::value_1) return subject != Subject::radio;
  if (role >= Role::qx && role <= Role::qw) return subject == Subject::attitude;
  return role == Role::time || (role >= Role::name_0 && role <= Role::name_2);
}

std::string plain_header(Subject subject) {
  if (subject == Subject::radio) return "radio,robot[,x,y[,z]]";
  std::string header;
  for (const RoleNames& names : roles_of(subject, false, {})) {
    if (is_needed(subject, names.role)) header.append(header.empty() ? "" : ",").append(names.name);
    if (names.name == "z") header += "[,z]";
  }
  return header;
}

}  // namespace rangeguard::tools
