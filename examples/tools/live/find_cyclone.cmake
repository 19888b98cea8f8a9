# Finds Cyclone DDS 0.10, whose type interface the live programs use and other releases lack or have changed.
# A ROS 2 installation's own comes first, sourced or not: Ubuntu 22.04 has 0.8, and ROS 2 Humble on it 0.10.
# Sets rangeguard_cyclone_missing to what is needed, unless it is found.
string(REPLACE ":" ";" rangeguard_ros_prefixes "$ENV{AMENT_PREFIX_PATH}")
file(GLOB rangeguard_ros_installations /opt/ros/*)
find_package(CycloneDDS 0.10 QUIET CONFIG HINTS ${rangeguard_ros_prefixes} ${rangeguard_ros_installations})

if(NOT CycloneDDS_FOUND OR NOT CycloneDDS_VERSION VERSION_LESS 0.11)
  set(rangeguard_cyclone_missing "Cyclone DDS 0.10")
  if(CycloneDDS_CONSIDERED_VERSIONS)
    list(REMOVE_DUPLICATES CycloneDDS_CONSIDERED_VERSIONS)
    list(JOIN CycloneDDS_CONSIDERED_VERSIONS " and " rangeguard_cyclone_versions)
    string(APPEND rangeguard_cyclone_missing ", where this machine has ${rangeguard_cyclone_versions}")
  endif()
  string(APPEND rangeguard_cyclone_missing
         " (ros-$ROS_DISTRO-cyclonedds, or cyclonedds-dev from Debian 12 or Ubuntu 24.04 on)")
endif()
