// The layouts of the standard messages in ROS 2. A ROS 1 bag always holds its own definitions.
#include <array>
#include <utility>

#include "logs/ros/definitions.hpp"

namespace rangeguard::tools {

std::optional<std::string_view> standard_definition(std::string_view type) {
  // clang-format off
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 31> definitions = {{
      {"builtin_interfaces/Time", "int32 sec\nuint32 nanosec"},
      {"builtin_interfaces/Duration", "int32 sec\nuint32 nanosec"},
      {"std_msgs/Header", "builtin_interfaces/Time stamp\nstring frame_id"},
      {"std_msgs/Float32", "float32 data"},
      {"std_msgs/Float64", "float64 data"},
      {"std_msgs/Int32", "int32 data"},
      {"std_msgs/MultiArrayDimension", "string label\nuint32 size\nuint32 stride"},
      {"std_msgs/MultiArrayLayout", "MultiArrayDimension[] dim\nuint32 data_offset"},
      {"std_msgs/Float32MultiArray", "MultiArrayLayout layout\nfloat32[] data"},
      {"std_msgs/Float64MultiArray", "MultiArrayLayout layout\nfloat64[] data"},
      {"geometry_msgs/Point", "float64 x\nfloat64 y\nfloat64 z"},
      {"geometry_msgs/Vector3", "float64 x\nfloat64 y\nfloat64 z"},
      {"geometry_msgs/Quaternion", "float64 x\nfloat64 y\nfloat64 z\nfloat64 w"},
      {"geometry_msgs/PointStamped", "Header header\nPoint point"},
      {"geometry_msgs/Pose", "Point position\nQuaternion orientation"},
      {"geometry_msgs/PoseStamped", "Header header\nPose pose"},
      {"geometry_msgs/PoseWithCovariance", "Pose pose\nfloat64[36] covariance"},
      {"geometry_msgs/PoseWithCovarianceStamped", "Header header\nPoseWithCovariance pose"},
      {"geometry_msgs/Twist", "Vector3 linear\nVector3 angular"},
      {"geometry_msgs/TwistWithCovariance", "Twist twist\nfloat64[36] covariance"},
      {"geometry_msgs/Transform", "Vector3 translation\nQuaternion rotation"},
      {"geometry_msgs/TransformStamped", "Header header\nstring child_frame_id\nTransform transform"},
      {"tf2_msgs/TFMessage", "geometry_msgs/TransformStamped[] transforms"},
      {"nav_msgs/Odometry", "Header header\nstring child_frame_id\ngeometry_msgs/PoseWithCovariance pose\n"
                            "geometry_msgs/TwistWithCovariance twist"},
      {"sensor_msgs/NavSatStatus", "int8 status\nuint16 service"},
      {"sensor_msgs/NavSatFix", "Header header\nNavSatStatus status\nfloat64 latitude\nfloat64 longitude\n"
                                "float64 altitude\nfloat64[9] position_covariance\nuint8 position_covariance_type"},
      // Since Iron it ends with a variance, which is passed over.
      {"sensor_msgs/Range", "Header header\nuint8 radiation_type\nfloat32 field_of_view\nfloat32 min_range\n"
                            "float32 max_range\nfloat32 range"},
      {"geographic_msgs/GeoPoint", "float64 latitude\nfloat64 longitude\nfloat64 altitude"},
      {"geographic_msgs/GeoPointStamped", "Header header\nGeoPoint position"},
      {"geographic_msgs/GeoPose", "GeoPoint position\ngeometry_msgs/Quaternion orientation"},
      {"geographic_msgs/GeoPoseStamped", "Header header\nGeoPose pose"},
  }};
  // clang-format on
  for (const auto& [name, text] : definitions) {
    if (name == type) return text;
  }
  return std::nullopt;
}

}  // namespace rangeguard::tools
