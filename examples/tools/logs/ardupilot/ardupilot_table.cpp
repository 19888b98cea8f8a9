// Which of an ArduPilot log's messages give positions and attitudes, and on what clock. The fields are those
// of LogStructure.h in AP_AHRS, AP_GPS and AP_NavEKF3.
#include <cmath>

#include "logs/ardupilot/dataflash.hpp"
#include "logs/autopilot/conventions.hpp"
#include "logs/autopilot/fix_validity.hpp"
#include "logs/files/spool.hpp"
#include "logs/gnss/gps_time.hpp"
#include "logs/readers.hpp"
#include "logs/topics/choice.hpp"

namespace rangeguard::tools {
namespace {

constexpr double full_fix = 3;  // GPS_OK_FIX_3D; ArduPilot navigates by no less

/// Logs from before 2015 count milliseconds, and their GPS message has its time of week in `TimeMS`.
double since_boot(const DataflashMessage& message) {
  if (message.has("TimeUS")) return message["TimeUS"] / 1e6;
  return message[message.has("Week") ? "T" : "TimeMS"] / 1e3;
}

/// The Unix time in a GPS message, or NaN if it has no fix.
double time_of_fix(const DataflashMessage& gps) {
  const bool is_old = gps.has("Week");
  const double week = gps[is_old ? "Week" : "GWk"];
  if (!(gps["Status"] >= full_fix && week > 0)) return no_number;
  return unix_time_at(gps_clock(week, gps[is_old ? "TimeMS" : "GMS"] / 1e3));
}

/// Of several receivers, whether this is the one in use.
bool is_used_receiver(const DataflashMessage& message) {
  return message.format.name == "GPS" &&
         (!message.has("I") || (message.has("U") ? message["U"] != 0 : message["I"] == 0));
}

/// What a first pass finds.
struct DataflashSurvey {
  DataflashSurvey(const InputFile& file, LogRemarks& remarks) {
    read_dataflash(file.bytes, file.name, remarks, [&](const DataflashMessage& message) {
      const std::string& name = message.format.name;
      has_estimate = has_estimate || (name == "POS" && message.has("Lat"));
      has_receiver = has_receiver || (name == "GPS" && message.has("Lng"));
      if (name == "XKF4") filter_status = name;
      // The first time that the receiver gives, since a spoofer may set later ones.
      if (std::isnan(boot_time) && is_used_receiver(message))
        boot_time = time_of_fix(message) - since_boot(message);
    });
  }

  bool has_estimate = false, has_receiver = false;
  std::string filter_status = "NKF4";  ///< of EKF2, unless EKF3 runs
  double boot_time = no_number;        ///< s, in Unix time
};

/// Follows a vehicle's state through its messages.
class ArduPilotVehicle {
 public:
  ArduPilotVehicle(std::string robot, const DataflashSurvey& survey, bool by_estimate)
      : robot_(std::move(robot)),
        filter_status_(survey.filter_status),
        boot_time_(std::isnan(survey.boot_time) ? 0 : survey.boot_time),
        by_estimate_(by_estimate) {}

  std::optional<NamedSample> read(const DataflashMessage& message) {
    const std::string& name = message.format.name;
    const auto time = [&] { return boot_time_ + since_boot(message); };
    if (name == "ATT") {
      const auto angle = [&](std::string_view field) { return message[field] * radians_per_degree; };
      if (const auto turn = normalized(from_angles(angle("Roll"), angle("Pitch"), angle("Yaw"))))
        return attitude_sample(robot_, time(), from_north_east_down(*turn));
    } else if (name == "POS" && by_estimate_) {
      NamedSample fix = fix_in(message, time());
      validity_.apply(fix, fix.time);
      return fix;
    } else if (is_used_receiver(message)) {
      receiver_ = message["I"];
      validity_.hear_receiver(message["Status"]);
      if (by_estimate_) return std::nullopt;
      const double own_time = time_of_fix(message);
      NamedSample fix = fix_in(message, std::isnan(own_time) ? time() : own_time);
      if (!(message["Status"] >= full_fix)) fix.value = nowhere;
      return fix;
    } else if (name == "GPA" && (!message.has("I") || message["I"] == receiver_)) {
      accuracy_ = accuracy_per_axis(message["HAcc"], message["VAcc"]);
    } else if (name == filter_status_ && (!message.has("C") || message["C"] == message["PI"])) {
      // Each core of the filter logs its status, and which of them is the primary.
      if (const double flags = message["SS"]; flags >= 0 && flags <= UINT32_MAX)
        validity_.hear_estimator(static_cast<std::uint32_t>(flags), time());
    }
    return std::nullopt;
  }

 private:
  NamedSample fix_in(const DataflashMessage& message, double time) const {
    return geodetic_fix(robot_, time, {message["Lat"], message["Lng"], message["Alt"]},
                        HeightDatum::sea_level, accuracy_);
  }

  std::string robot_, filter_status_;
  double boot_time_;
  bool by_estimate_;
  double receiver_ = 0;
  FixValidity validity_;
  Accuracy accuracy_;
};

}  // namespace

void add_ardupilot(const InputFile& file, const LogFlags& flags, Inputs& inputs) {
  const DataflashSurvey survey(file, inputs.remarks);
  const bool by_estimate = survey.has_estimate && given_pattern(flags, file.kind) != "GPS";
  if (!by_estimate && !survey.has_receiver)
    throw std::runtime_error(file.name + " is an ArduPilot log with no GPS message" +
                             (survey.has_estimate ? "" : " and no POS message"));
  if (!by_estimate) inputs.choices.push_back(file.name + ": positions are from its GPS messages.");
  if (std::isnan(survey.boot_time))
    inputs.remarks.warn(file.name + " has no GPS time, so its times count from its own boot.");

  ArduPilotVehicle vehicle(file.robot(), survey, by_estimate);
  Spool spool(file.kind, file.name, inputs.remarks);
  read_dataflash(file.bytes, file.name, inputs.remarks, [&](const DataflashMessage& message) {
    if (const std::optional<NamedSample> sample = vehicle.read(message)) spool.add(*sample, {message.number});
  });
  inputs.tables.push_back(spool.table("message"));
}

}  // namespace rangeguard::tools
