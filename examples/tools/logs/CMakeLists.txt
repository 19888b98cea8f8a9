rangeguard_add_part(rangeguard_logs
  bytes.cpp flags.cpp inputs.cpp log.cpp paths.cpp
  checks/census_checks.cpp checks/excerpt.cpp checks/excerpt_checks.cpp checks/lag.cpp checks/robot_lag.cpp
  checks/scale.cpp
  csv/cells.cpp csv/csv_table.cpp csv/header.cpp csv/line_matcher.cpp csv/lines.cpp csv/records.cpp
  rig/local_frame.cpp rig/rig_files.cpp
  mavlink/frames.cpp mavlink/vehicles.cpp
  ros/decoder.cpp ros/definitions.cpp ros/standard_types.cpp
  ros/bag_files.cpp ros/bag_tables.cpp ros/messages.cpp
  rows/advice.cpp rows/cell_reader.cpp rows/encoding.cpp rows/field_flags.cpp rows/layout.cpp rows/matcher.cpp
  rows/roles.cpp rows/titles.cpp rows/units.cpp rows/values.cpp
  stream/census.cpp stream/fixes.cpp stream/merged.cpp stream/position_census.cpp)

find_package(Iconv REQUIRED)
target_link_libraries(rangeguard_logs PUBLIC rangeguard_common PRIVATE Iconv::Iconv)

# CSV in metres needs neither of these. Without one, the programs say what to install when it is called for.
find_package(SQLite3 QUIET)
if(SQLite3_FOUND)
  target_sources(rangeguard_logs PRIVATE ros/bag.cpp)
  target_link_libraries(rangeguard_logs PUBLIC SQLite::SQLite3)
  target_compile_definitions(rangeguard_logs PUBLIC RANGEGUARD_HAS_SQLITE)
else()
  target_sources(rangeguard_logs PRIVATE ros/bag_without_sqlite.cpp)
  rangeguard_skip("ROS 2 bags" "SQLite (libsqlite3-dev)")
endif()

# Debian ships no CMake package for it, and its library changed names with version 2.
find_path(RANGEGUARD_GEOGRAPHICLIB_INCLUDE GeographicLib/LocalCartesian.hpp)
find_library(RANGEGUARD_GEOGRAPHICLIB NAMES GeographicLib Geographic)
if(RANGEGUARD_GEOGRAPHICLIB_INCLUDE AND RANGEGUARD_GEOGRAPHICLIB)
  target_include_directories(rangeguard_logs SYSTEM PRIVATE ${RANGEGUARD_GEOGRAPHICLIB_INCLUDE})
  target_link_libraries(rangeguard_logs PRIVATE ${RANGEGUARD_GEOGRAPHICLIB})
  target_compile_definitions(rangeguard_logs PUBLIC RANGEGUARD_HAS_GEOGRAPHICLIB)
else()
  rangeguard_skip("latitude and longitude" "GeographicLib (libgeographiclib-dev)")
endif()
