rangeguard_add_test(rangeguard_logs_tests autopilot_test.cpp bag_test.cpp clock_steps_test.cpp csv_test.cpp exports_test.cpp
                    meaning_test.cpp message_test.cpp mistakes_test.cpp rig_test.cpp sqlite_test.cpp
                    stream_test.cpp telemetry_test.cpp tracks_test.cpp writers.cpp)
target_link_libraries(rangeguard_logs_tests PRIVATE rangeguard_logs)
