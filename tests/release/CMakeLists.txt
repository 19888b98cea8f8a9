if(CMAKE_CROSSCOMPILING)
  return()
endif()

rangeguard_add_test(release_test agents.cpp model.cpp monitor.cpp parts.cpp policies.cpp)
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  return()
endif()
# Its flights are short, so compiling is most of its cost.
target_compile_options(release_test PRIVATE -O0)

# The README's quick start, compiled as users who make errors of warnings do. Some warnings come only from the
# optimizer, and differ with its level and with assertions. `.ci/run warnings` builds this.
add_custom_target(quick_start_warnings)
foreach(flags "-O1;-UNDEBUG" "-O2;-UNDEBUG" "-O2;-DNDEBUG" "-O3;-DNDEBUG" "-Os;-DNDEBUG")
  string(REGEX REPLACE ";?-" "_" suffix "${flags}")
  add_library(quick_start${suffix} OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/examples/quick_start.cpp)
  target_link_libraries(quick_start${suffix} PRIVATE rangeguard::rangeguard)
  target_compile_options(quick_start${suffix} PRIVATE -Wall -Wextra -Werror ${flags})
  set_target_properties(quick_start${suffix} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  add_dependencies(quick_start_warnings quick_start${suffix})
endforeach()
