<?xml version="1.0"?>
<package format="3">
  <name>rangeguard_msgs</name>
  <version>0.2.0</version>
  <description>The message of rangeguard's agents, for ROS 2 nodes and tools that want to read or record it.</description>
  <maintainer email="none@rangeguard.invalid">The rangeguard authors</maintainer>
  <license>MIT</license>

  <buildtool_depend>ament_cmake</buildtool_depend>
  <buildtool_depend>rosidl_default_generators</buildtool_depend>
  <depend>std_msgs</depend>
  <exec_depend>rosidl_default_runtime</exec_depend>
  <member_of_group>rosidl_interface_packages</member_of_group>

  <export>
    <build_type>ament_cmake</build_type>
  </export>
</package>
