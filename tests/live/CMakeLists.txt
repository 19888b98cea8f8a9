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

rangeguard_add_test(rangeguard_live_test fast_dds_peer.cpp testbed.cpp
                    agent_test.cpp emulator_test.cpp pacer_test.cpp station_test.cpp swarm_test.cpp)
target_link_libraries(rangeguard_live_test PRIVATE rangeguard_live fastrtps fastcdr)
add_dependencies(rangeguard_live_test ${programs})
