# A project of its own, so that nothing else needs Gazebo. docs/gazebo.md says how to build it.
cmake_minimum_required(VERSION 3.16...3.31)
project(rangeguard_gazebo LANGUAGES C CXX)

set(RANGEGUARD_GAZEBO_PREFIX "" CACHE PATH "Where Gazebo is, if CMake does not find it by itself")
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo, MinSizeRel or Debug" FORCE)
endif()

# The plugin speaks DDS through the live programs' code. That finds its libraries before Gazebo's prefix is
# known, since one from conda-forge has its own fmt, SQLite and zstd.
get_filename_component(rangeguard_root ${PROJECT_SOURCE_DIR}/../.. ABSOLUTE)
include(${rangeguard_root}/cmake/targets.cmake)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(RANGEGUARD_BUILD_TOOLS ON CACHE BOOL "" FORCE)
add_subdirectory(${rangeguard_root} rangeguard EXCLUDE_FROM_ALL)
if(NOT TARGET rangeguard_live)
  message(FATAL_ERROR "The plugin needs what rangeguard-station needs. The lines above name what is missing.")
endif()

list(PREPEND CMAKE_PREFIX_PATH ${RANGEGUARD_GAZEBO_PREFIX})
find_package(gz-sim8 8.10 REQUIRED)

set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${RANGEGUARD_BIN_DIR})

# Apart from the plugin, since a program that links a plugin can load no other.
add_library(rangeguard-participant SHARED sensor/shared_participant.cpp)
rangeguard_configure(rangeguard-participant)
target_include_directories(rangeguard-participant PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(rangeguard-participant PUBLIC rangeguard_live)

function(rangeguard_use_gazebo target)
  rangeguard_configure(${target})
  target_link_libraries(${target} PRIVATE rangeguard-participant gz-sim8::core)
  # The prefix's headers of fmt hide those of the library that is linked.
  target_compile_definitions(${target} PRIVATE FMT_HEADER_ONLY)
  if(RANGEGUARD_GAZEBO_PREFIX)
    target_link_directories(${target} PRIVATE ${RANGEGUARD_GAZEBO_PREFIX}/lib)
    # Gazebo needs the prefix's OpenSSL. It has to be loaded before Cyclone asks for the system's older one.
    file(GLOB openssl ${RANGEGUARD_GAZEBO_PREFIX}/lib/libssl.so ${RANGEGUARD_GAZEBO_PREFIX}/lib/libcrypto.so)
    target_link_libraries(${target} PRIVATE -Wl,--push-state,--no-as-needed ${openssl} -Wl,--pop-state)
  endif()
endfunction()

add_library(rangeguard-range-sensor MODULE
            sensor/anchors_file.cpp sensor/fixes.cpp sensor/radios.cpp sensor/range_sensor.cpp
            sensor/ros_output.cpp sensor/settings.cpp sensor/twins.cpp sensor/walls.cpp)
rangeguard_use_gazebo(rangeguard-range-sensor)

add_executable(rangeguard-flight flight/main.cpp flight/mission.cpp flight/station_link.cpp flight/team.cpp
               sensor/fixes.cpp)
rangeguard_use_gazebo(rangeguard-flight)
target_compile_definitions(rangeguard-flight PRIVATE RANGEGUARD_FLIGHT_DIR="${PROJECT_SOURCE_DIR}/flight")

if(RANGEGUARD_BUILD_TESTS)
  add_subdirectory(${rangeguard_root}/tests/gz tests)
endif()
