if(NOT TARGET rangeguard_studies)
  return()
endif()

rangeguard_add_test(simulation_test field_test.cpp flight_test.cpp hard_flights_test.cpp programs_test.cpp
                    studies_test.cpp)
target_link_libraries(simulation_test PRIVATE rangeguard_studies rangeguard_field)
target_compile_definitions(simulation_test PRIVATE RANGEGUARD_SCRATCH_DIR="${CMAKE_CURRENT_BINARY_DIR}")
add_dependencies(simulation_test rangeguard-replay rangeguard-simulate rangeguard-study)
