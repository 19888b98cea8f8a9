if(NOT TARGET rangeguard_common)
  return()
endif()

rangeguard_add_part(rangeguard_simulation flight.cpp graph.cpp scenario.cpp sensors.cpp vehicle.cpp)

rangeguard_add_tool(rangeguard-simulate simulate_main.cpp)
target_link_libraries(rangeguard-simulate PRIVATE rangeguard_simulation rangeguard_common)

if(NOT TARGET rangeguard_report OR NOT TARGET rangeguard_monitors)
  rangeguard_skip("rangeguard-study" "the report (nlohmann-json3-dev)")
  return()
endif()

find_package(Threads REQUIRED)
rangeguard_add_part(rangeguard_field field/campaign.cpp field/errors.cpp field/formation.cpp field/instruments.cpp
                    field/one_flight.cpp field/plan.cpp field/radios.cpp field/results_page.cpp field/score.cpp)
target_link_libraries(rangeguard_field PUBLIC rangeguard_monitors rangeguard_common PRIVATE Threads::Threads)

rangeguard_add_part(rangeguard_studies closed_loop.cpp closed_loop_study.cpp paper_study.cpp reconstruction.cpp)
target_link_libraries(rangeguard_studies PUBLIC rangeguard_simulation rangeguard_report rangeguard_monitors
                                                rangeguard_common)

rangeguard_add_tool(rangeguard-study study_main.cpp)
target_link_libraries(rangeguard-study PRIVATE rangeguard_studies rangeguard_field)
