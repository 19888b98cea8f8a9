rangeguard_add_part(rangeguard_replay epochs.cpp summary.cpp summary_text.cpp)
target_link_libraries(rangeguard_replay PUBLIC rangeguard_findings rangeguard_logs)

rangeguard_add_tool(rangeguard-replay main.cpp formation_survey.cpp report_file.cpp)
target_link_libraries(rangeguard-replay PRIVATE rangeguard_replay rangeguard_monitors)
if(TARGET rangeguard_report)
  target_link_libraries(rangeguard-replay PRIVATE rangeguard_report)
  target_compile_definitions(rangeguard-replay PRIVATE RANGEGUARD_HAS_REPORT)
endif()
