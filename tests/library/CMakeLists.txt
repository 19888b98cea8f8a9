rangeguard_add_test(test_library core.cpp lanes.cpp models.cpp linearize.cpp admm.cpp scp.cpp solver.cpp faults.cpp
                    verdicts.cpp bad_input.cpp sensors.cpp agents.cpp large_swarm.cpp small_teams.cpp rigs.cpp
                    radios.cpp paper_agents.cpp timeline.cpp protection.cpp integration.cpp APART input)
# Every file instantiates the same monitors, so one compilation is several times quicker than ten.
set_target_properties(test_library PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
