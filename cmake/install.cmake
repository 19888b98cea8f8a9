# Installs the headers, the package that find_package(rangeguard) reads, and what ROS 2's tools look for.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(rangeguard_package_dir ${CMAKE_INSTALL_DATADIR}/rangeguard/cmake)

# What built against one release builds against every later one.
write_basic_package_version_file(${PROJECT_BINARY_DIR}/rangeguardConfigVersion.cmake
                                 COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)

install(DIRECTORY include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS rangeguard EXPORT rangeguardTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT rangeguardTargets NAMESPACE rangeguard:: DESTINATION ${rangeguard_package_dir})
install(FILES cmake/rangeguardConfig.cmake ${PROJECT_BINARY_DIR}/rangeguardConfigVersion.cmake
        DESTINATION ${rangeguard_package_dir})
install(FILES LICENSE package.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/rangeguard)

# ROS 2 fixes these places, whatever the platform calls its own. `ros2 run` finds a package by its empty marker,
# under a prefix that the hook adds to AMENT_PREFIX_PATH.
set(RANGEGUARD_ROS_PROGRAM_DIR lib/rangeguard)
file(TOUCH ${PROJECT_BINARY_DIR}/ament_marker)
install(FILES ${PROJECT_BINARY_DIR}/ament_marker DESTINATION share/ament_index/resource_index/packages
        RENAME rangeguard)
install(DIRECTORY examples/ros/hook examples/ros/launch examples/ros/rangeguard_msgs DESTINATION share/rangeguard)
