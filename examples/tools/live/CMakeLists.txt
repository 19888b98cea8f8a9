set(programs "rangeguard-station, rangeguard-agent and rangeguard-emulator")
foreach(part rangeguard_replay rangeguard_report)
  if(NOT TARGET ${part})
    rangeguard_skip("${programs}" ${part})
    return()
  endif()
endforeach()

include(find_cyclone.cmake)
find_package(fmt QUIET)
find_package(Threads)
find_package(PkgConfig QUIET)
if(rangeguard_cyclone_missing)
  rangeguard_skip("${programs}" "${rangeguard_cyclone_missing}")
  return()
elseif(NOT fmt_FOUND)
  rangeguard_skip("${programs}" "fmt (libfmt-dev)")
  return()
endif()
# Installed programs keep finding the Cyclone that they were built with, which may be ROS 2's.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

rangeguard_add_part(rangeguard_live
                    dds/network.cpp dds/participant.cpp dds/publisher.cpp dds/raw_topic.cpp dds/ros_messages.cpp
                    dds/subscriber.cpp
                    sources/listener.cpp sources/mavlink_source.cpp sources/row_source.cpp sources/source.cpp
                    sources/topic_reader.cpp sources/topic_source.cpp
                    timing/pacer.cpp timing/stamp_clock.cpp
                    node/announcer.cpp node/corrections.cpp node/diagnostics.cpp node/feed.cpp node/flags.cpp
                    node/inputs.cpp node/intake.cpp node/process.cpp node/ros_arguments.cpp node/roster.cpp
                    node/topics.cpp
                    emulator/radios.cpp emulator/spoof.cpp)
target_link_libraries(rangeguard_live PUBLIC rangeguard_replay fmt::fmt Threads::Threads CycloneDDS::ddsc)

rangeguard_add_tool(rangeguard-agent agent/agent.cpp agent/main.cpp)
target_link_libraries(rangeguard-agent PRIVATE rangeguard_live rangeguard_monitors)

rangeguard_add_tool(rangeguard-emulator emulator/describe.cpp emulator/main.cpp emulator/player.cpp
                    emulator/sensors.cpp emulator/tlog_player.cpp)
target_link_libraries(rangeguard-emulator PRIVATE rangeguard_live)

if(PKG_CONFIG_FOUND)
  pkg_check_modules(httplib QUIET IMPORTED_TARGET cpp-httplib)
endif()
if(NOT httplib_FOUND)
  rangeguard_skip(rangeguard-station "cpp-httplib (libcpp-httplib-dev pkg-config)")
  return()
endif()
rangeguard_add_tool(rangeguard-station station/display.cpp station/inspector.cpp station/judges.cpp station/main.cpp
                    station/page_server.cpp station/recording.cpp station/station.cpp)
target_link_libraries(rangeguard-station PRIVATE rangeguard_live rangeguard_monitors rangeguard_report
                                                 PkgConfig::httplib)
