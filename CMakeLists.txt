cmake_minimum_required(VERSION 3.16...3.31)
project(rangeguard VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Tells a team of robots which of them are wrong about where they are")

# Inside another project, the library target is all that appears.
string(COMPARE EQUAL "${PROJECT_SOURCE_DIR}" "${CMAKE_SOURCE_DIR}" rangeguard_is_top_level)
option(RANGEGUARD_BUILD_TOOLS "Build the programs under examples/" ${rangeguard_is_top_level})
option(RANGEGUARD_BUILD_TESTS "Build the tests" ${rangeguard_is_top_level})
option(RANGEGUARD_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(RANGEGUARD_INSTALL "Install the headers, the CMake package and the tools" ${rangeguard_is_top_level})

if(rangeguard_is_top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo, MinSizeRel or Debug" FORCE)
endif()

# No version is asked for, because asking for 3.4 refuses Eigen 5.
if(NOT TARGET Eigen3::Eigen)
  find_package(Eigen3 REQUIRED NO_MODULE)
endif()

add_library(rangeguard INTERFACE)
add_library(rangeguard::rangeguard ALIAS rangeguard)
target_include_directories(rangeguard INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(rangeguard INTERFACE Eigen3::Eigen)
target_compile_features(rangeguard INTERFACE cxx_std_17)

if(RANGEGUARD_INSTALL)
  include(cmake/install.cmake)
endif()
if(RANGEGUARD_BUILD_TOOLS OR RANGEGUARD_BUILD_TESTS OR RANGEGUARD_BUILD_BENCHMARKS)
  include(cmake/targets.cmake)
endif()
if(RANGEGUARD_BUILD_TESTS)
  enable_testing()
endif()

if(RANGEGUARD_BUILD_TOOLS)
  add_subdirectory(examples)
endif()
if(RANGEGUARD_BUILD_TESTS)
  add_subdirectory(tests)
endif()
if(RANGEGUARD_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
