find_package(benchmark QUIET)
if(NOT benchmark_FOUND)
  rangeguard_skip("the benchmarks" "Google Benchmark (libbenchmark-dev)")
  return()
endif()
find_package(Threads REQUIRED)

# Free of Eigen, so that modules built with any instruction set can link it.
add_library(rangeguard_workload STATIC workload/flight.cpp workload/nearest.cpp)
rangeguard_configure(rangeguard_workload)
target_include_directories(rangeguard_workload PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
set_target_properties(rangeguard_workload PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)

add_library(rangeguard_race STATIC race/contender.cpp race/race.cpp)
rangeguard_configure(rangeguard_race)
target_link_libraries(rangeguard_race PUBLIC rangeguard_workload ${CMAKE_DL_LIBS})
target_compile_definitions(rangeguard_race PRIVATE RANGEGUARD_MODULE_DIR="${CMAKE_CURRENT_BINARY_DIR}")

add_executable(bench_race race/main.cpp)
rangeguard_configure(bench_race)
target_link_libraries(bench_race PRIVATE rangeguard_race)

add_executable(bench_monitor race/profile.cpp)
rangeguard_configure(bench_monitor)
target_link_libraries(bench_monitor PRIVATE rangeguard_race benchmark::benchmark_main)

add_executable(bench_solver solver.cpp)
rangeguard_configure(bench_solver)
target_link_libraries(bench_solver PRIVATE rangeguard_workload)

# A module that the race loads. Its symbols are hidden, so that it is optimized as a program would be.
function(rangeguard_add_contender name source)
  add_library(${name} MODULE ${source})
  rangeguard_configure(${name})
  target_link_libraries(${name} PRIVATE rangeguard_workload ${ARGN})
  set_target_properties(${name} PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endfunction()

include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native RANGEGUARD_HAS_MARCH_NATIVE)

# <name>_double and <name>_float, with default flags and as ..._native for this machine's instruction set.
function(rangeguard_add_variants name)
  foreach(variant double float double_native float_native)
    string(REPLACE "_native" "" scalar ${variant})
    if(variant STREQUAL scalar OR RANGEGUARD_HAS_MARCH_NATIVE)
      rangeguard_add_contender(${name}_${variant} ${name}.cpp ${ARGN})
      target_compile_definitions(${name}_${variant} PRIVATE SCALAR=${scalar})
      if(NOT variant STREQUAL scalar)
        target_compile_options(${name}_${variant} PRIVATE -march=native)
      endif()
      if(NOT variant STREQUAL "double")
        set_target_properties(${name}_${variant} PROPERTIES EXCLUDE_FROM_ALL ON EXPORT_COMPILE_COMMANDS OFF)
      endif()
    endif()
  endforeach()
endfunction()

rangeguard_add_variants(monitor Threads::Threads)
rangeguard_add_variants(admm benchmark::benchmark)
rangeguard_add_variants(agents)

find_package(OpenMP QUIET COMPONENTS CXX)
if(OpenMP_CXX_FOUND)
  rangeguard_add_variants(threads OpenMP::OpenMP_CXX)
endif()

find_package(Ceres QUIET)
if(Ceres_FOUND)
  rangeguard_add_contender(ceres_peer ceres_peer.cpp Ceres::ceres)
else()
  rangeguard_skip("the comparison with Ceres" "Ceres (libceres-dev)")
endif()
