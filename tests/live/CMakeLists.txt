set(programs rangeguard-station rangeguard-agent rangeguard-emulator rangeguard-replay rangeguard-simulate)
foreach(program IN LISTS programs)
  if(NOT TARGET ${program})
    return()
  endif()
endforeach()

find_package(fastrtps 2 QUIET)
if(NOT fastrtps_FOUND)
  rangeguard_skip("the live programs' tests" "Fast DDS 2 (libfastrtps-dev)")
  return()
endif()

add_library(rangeguard_fast_dds_peer OBJECT fast_dds_peer.cpp)
rangeguard_configure(rangeguard_fast_dds_peer)
target_include_directories(rangeguard_fast_dds_peer PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(rangeguard_fast_dds_peer PUBLIC fastrtps fastcdr)

add_executable(rangeguard_stock_node stock_node.cpp)
rangeguard_configure(rangeguard_stock_node)
target_link_libraries(rangeguard_stock_node PRIVATE rangeguard_live rangeguard_fast_dds_peer)

rangeguard_add_test(rangeguard_live_test testbed.cpp agent_test.cpp discovery_test.cpp drivers_test.cpp
                    emulator_test.cpp mavlink_test.cpp meaning_test.cpp mistakes_test.cpp pacer_test.cpp
                    silence_test.cpp station_test.cpp swarm_test.cpp APART discovery)
target_compile_definitions(rangeguard_live_test PRIVATE RANGEGUARD_STOCK_NODE="$<TARGET_FILE:rangeguard_stock_node>")
target_link_libraries(rangeguard_live_test PRIVATE rangeguard_live rangeguard_fast_dds_peer)
add_dependencies(rangeguard_live_test ${programs} rangeguard_stock_node)

# These mostly wait, so optimizing them would only cost time to build.
foreach(target rangeguard_fast_dds_peer rangeguard_stock_node rangeguard_live_test)
  target_compile_options(${target} PRIVATE -O0)
endforeach()
