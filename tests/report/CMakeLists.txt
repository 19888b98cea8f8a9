if(NOT TARGET rangeguard_report)
  return()
endif()
find_package(nlohmann_json REQUIRED)
find_program(RANGEGUARD_CHROMIUM NAMES chromium chromium-browser google-chrome)
if(NOT RANGEGUARD_CHROMIUM)
  rangeguard_skip("the report's browser tests" "Chromium (chromium)")
endif()

rangeguard_add_test(report_test recorder_test.cpp browser_test.cpp findings_page_test.cpp summary_test.cpp)
target_link_libraries(report_test PRIVATE rangeguard_replay rangeguard_report nlohmann_json::nlohmann_json)
target_compile_definitions(report_test PRIVATE
                           RANGEGUARD_CHROMIUM="$<$<BOOL:${RANGEGUARD_CHROMIUM}>:${RANGEGUARD_CHROMIUM}>"
                           RANGEGUARD_HAS_PLOTS=$<BOOL:${RANGEGUARD_DYGRAPHS}>
                           RANGEGUARD_SCRATCH_DIR="${CMAKE_CURRENT_BINARY_DIR}")
