# The cross builds are the scripts beside this file.

# Allocations are counted by replacing glibc's malloc, which a sanitizer does too.
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(__GLIBC__ cstdlib RANGEGUARD_HAS_GLIBC)
if(NOT RANGEGUARD_HAS_GLIBC OR CMAKE_CXX_FLAGS MATCHES "-fsanitize" OR CMAKE_CROSSCOMPILING)
  return()
endif()

set(bench ${PROJECT_SOURCE_DIR}/bench)
rangeguard_add_test(allocation_test allocation_test.cpp allocation_count.cpp ${bench}/workload/flight.cpp
                    ${bench}/workload/nearest.cpp)
target_include_directories(allocation_test PRIVATE ${bench})
# It holds three monitors, and their speed is not on test.
target_compile_options(allocation_test PRIVATE -O1)

# The library's own tests have the default width of vector register. These have none, and the widest.
include(CheckCXXSourceRuns)
check_cxx_source_runs("int main() { return !__builtin_cpu_supports(\"avx2\"); }" RANGEGUARD_RUNS_AVX2)
rangeguard_add_test(test_one_lane ../library/lanes.cpp)
target_compile_options(test_one_lane PRIVATE -O0 -DEIGEN_DONT_VECTORIZE)
if(RANGEGUARD_RUNS_AVX2)
  rangeguard_add_test(test_eight_lanes ../library/lanes.cpp)
  target_compile_options(test_eight_lanes PRIVATE -O1 -mavx2 -mfma)
endif()
