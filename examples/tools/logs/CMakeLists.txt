rangeguard_add_part(rangeguard_logs
  export.cpp flags.cpp inputs.cpp log.cpp reconcile.cpp
  ardupilot/ardupilot_table.cpp ardupilot/dataflash.cpp
  autopilot/sender_clock.cpp
  bags/bag.cpp bags/bag_files.cpp bags/bag_tables.cpp bags/chunked.cpp bags/mcap.cpp bags/ros1.cpp bags/sqlite.cpp
  bags/stamps.cpp
  checks/census_checks.cpp checks/clocks.cpp checks/cure.cpp checks/excerpt.cpp checks/excerpt_checks.cpp
  checks/frames.cpp checks/numbers.cpp checks/tracks.cpp checks/trial.cpp
  csv/cells.cpp csv/csv_table.cpp csv/header.cpp csv/line_matcher.cpp csv/lines.cpp csv/records.cpp
  csv/wide_table.cpp
  files/bytes.cpp files/compression.cpp files/formats.cpp files/paths.cpp files/spool.cpp
  frames/heights.cpp
  gnss/nmea.cpp gnss/rtklib.cpp
  mavlink/frames.cpp mavlink/tlog.cpp mavlink/vehicles.cpp
  rig/local_frame.cpp rig/rig_files.cpp
  ros/decoder.cpp ros/definitions.cpp ros/standard_types.cpp
  rows/advice.cpp rows/cell_reader.cpp rows/encoding.cpp rows/field_flags.cpp rows/layout.cpp rows/matcher.cpp
  rows/roles.cpp rows/titles.cpp rows/units.cpp rows/values.cpp
  stream/census.cpp stream/clock_steps.cpp stream/fixes.cpp stream/merged.cpp stream/position_census.cpp
  topics/choice.cpp topics/names.cpp topics/numbering.cpp topics/patterns.cpp
  ulog/file.cpp ulog/formats.cpp ulog/ulog_table.cpp)

find_package(Iconv REQUIRED)
target_link_libraries(rangeguard_logs PUBLIC rangeguard_common PRIVATE Iconv::Iconv)

# CSV in metres needs none of these. Without one, the programs say what to install when it is called for.
# They are found by their files, since not every one has a CMake package on every system.
function(rangeguard_logs_use name header libraries what needs)
  find_path(RANGEGUARD_${name}_INCLUDE ${header})
  find_library(RANGEGUARD_${name} NAMES ${libraries})
  if(RANGEGUARD_${name}_INCLUDE AND RANGEGUARD_${name})
    target_include_directories(rangeguard_logs SYSTEM PUBLIC ${RANGEGUARD_${name}_INCLUDE})
    target_link_libraries(rangeguard_logs PUBLIC ${RANGEGUARD_${name}})
    target_compile_definitions(rangeguard_logs PUBLIC RANGEGUARD_HAS_${name})
  else()
    rangeguard_skip("${what}" "${needs}")
  endif()
endfunction()

rangeguard_logs_use(SQLITE sqlite3.h sqlite3 "bags in sqlite3 storage" "SQLite (libsqlite3-dev)")
rangeguard_logs_use(ZSTD zstd.h zstd "bags compressed with zstd" "zstd (libzstd-dev)")
rangeguard_logs_use(LZ4 lz4frame.h lz4 "bags compressed with lz4" "LZ4 (liblz4-dev)")
rangeguard_logs_use(BZ2 bzlib.h bz2 "bags compressed with bz2" "bzip2 (libbz2-dev)")
rangeguard_logs_use(ZLIB zlib.h z "the check of MCAP checksums" "zlib (zlib1g-dev)")
rangeguard_logs_use(GEOGRAPHICLIB GeographicLib/LocalCartesian.hpp "GeographicLib;Geographic"
                    "latitude and longitude" "GeographicLib (libgeographiclib-dev)")
