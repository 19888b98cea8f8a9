<?xml version="1.0"?>
<package format="3">
  <name>rangeguard</name>
  <version>0.2.0</version>
  <description>
    Tells a team of robots which of them are wrong about where they are, from the ranges between them.
    Header-only C++17.
  </description>
  <!-- The format demands an address. The project has none, so this one is from the reserved .invalid domain. -->
  <maintainer email="none@rangeguard.invalid">The rangeguard authors</maintainer>
  <license file="LICENSE">MIT</license>

  <buildtool_depend>cmake</buildtool_depend>
  <buildtool_depend>pkg-config</buildtool_depend>

  <!-- The library needs only this. -->
  <depend>eigen</depend>

  <!-- The tools. `cyclonedds` is ROS's own build of it. -->
  <build_depend>cli11</build_depend>
  <build_depend>nlohmann-json-dev</build_depend>
  <depend>bzip2</depend>
  <depend>cyclonedds</depend>
  <depend>fmt</depend>
  <depend>geographiclib</depend>
  <depend>libcpp-httplib-dev</depend>
  <depend>liblz4-dev</depend>
  <depend>libsqlite3-dev</depend>
  <depend>libzstd-dev</depend>
  <depend>zlib</depend>

  <!-- The launch files. -->
  <exec_depend>launch_ros</exec_depend>
  <exec_depend>launch_xml</exec_depend>

  <export>
    <build_type>cmake</build_type>
  </export>
</package>
