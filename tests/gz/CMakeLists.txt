# Part of examples/gz's project. tests/gz/run runs it, on a network of its own.
add_executable(range_sensor_test ranges_test.cpp settings_test.cpp simulation.cpp walls_test.cpp world_test.cpp)
rangeguard_use_gazebo(range_sensor_test)
target_link_libraries(range_sensor_test PRIVATE rangeguard_test_support)
target_compile_options(range_sensor_test PRIVATE -O0)
add_dependencies(range_sensor_test rangeguard-range-sensor)
