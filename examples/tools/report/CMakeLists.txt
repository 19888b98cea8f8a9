# Replay's summary uses these too, so they need no package.
rangeguard_add_part(rangeguard_findings findings/calibration.cpp findings/ledger.cpp findings/narrator.cpp
                    findings/reasons.cpp findings/robot_totals.cpp findings/timebase.cpp)
target_link_libraries(rangeguard_findings PUBLIC rangeguard_common)

find_package(nlohmann_json 3.7 QUIET)
if(NOT nlohmann_json_FOUND)
  rangeguard_skip("reports" "nlohmann/json (nlohmann-json3-dev)")
  return()
endif()

set(embedded "")
set(embedded_paths "")
macro(rangeguard_embed name path)
  string(APPEND embedded "${name}=${path}|")
  list(APPEND embedded_paths "${path}")
endmacro()

foreach(name frame.html report.html study.html style.css text.js plot.js recording.js verdict.js integrity.js timeline.js
             marks.js map.js tables.js report.js stanford.js study.js)
  rangeguard_embed(${name} "${CMAKE_CURRENT_SOURCE_DIR}/web/${name}")
endforeach()

# The library goes into pages only together with its licence.
find_file(RANGEGUARD_DYGRAPHS dygraph.min.js PATHS /usr/share/javascript/dygraphs
          NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH DOC "dygraph.min.js of dygraphs 2")
find_file(RANGEGUARD_DYGRAPHS_LICENCE copyright PATHS /usr/share/doc/libjs-dygraphs
          NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH DOC "The licence of dygraphs")
if(RANGEGUARD_DYGRAPHS AND RANGEGUARD_DYGRAPHS_LICENCE)
  rangeguard_embed(dygraphs.js "${RANGEGUARD_DYGRAPHS}")
  rangeguard_embed(dygraphs.licence "${RANGEGUARD_DYGRAPHS_LICENCE}")
else()
  message(STATUS "Without dygraphs (libjs-dygraphs), reports draw their line plots themselves")
  rangeguard_embed(dygraphs.js "${CMAKE_CURRENT_SOURCE_DIR}/web/plain_graph.js")
endif()

string(REGEX REPLACE "[|]$" "" embedded "${embedded}")
set(generated "${CMAKE_CURRENT_BINARY_DIR}/embedded_files.cpp")
add_custom_command(
  OUTPUT "${generated}"
  COMMAND "${CMAKE_COMMAND}" "-DOUTPUT=${generated}" "-DFILES=${embedded}" -P
          "${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake"
  DEPENDS embed.cmake ${embedded_paths}
  COMMENT "Embedding the report's web files"
  VERBATIM)
set_source_files_properties("${generated}" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

rangeguard_add_part(rangeguard_report moments.cpp page.cpp recorder.cpp recording.cpp study_page.cpp
                    "${generated}")
target_link_libraries(rangeguard_report PUBLIC rangeguard_findings PRIVATE nlohmann_json::nlohmann_json)
