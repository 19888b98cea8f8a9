find_package(Catch2 QUIET)
if(NOT Catch2_FOUND)
  rangeguard_skip("the tests" "Catch2 (catch2)")
  return()
endif()

get_filename_component(beside_checkout ${PROJECT_SOURCE_DIR}/../shared ABSOLUTE)
set(RANGEGUARD_SHARED_DIR ${beside_checkout} CACHE PATH "Recordings for the tests that need them")

add_library(rangeguard_test_support INTERFACE)
target_include_directories(rangeguard_test_support INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(rangeguard_test_support INTERFACE
                           RANGEGUARD_CATCH_MAJOR=${Catch2_VERSION_MAJOR}
                           RANGEGUARD_SHARED_DIR="${RANGEGUARD_SHARED_DIR}"
                           RANGEGUARD_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           RANGEGUARD_BIN_DIR="${RANGEGUARD_BIN_DIR}")

# Catch2 v2 is one header, and may come with no compiled main, or only with the build machine's.
if(Catch2_VERSION_MAJOR EQUAL 2 AND (CMAKE_CROSSCOMPILING OR NOT TARGET Catch2::Catch2WithMain))
  file(GENERATE OUTPUT catch_main.cpp CONTENT "#define CATCH_CONFIG_MAIN\n#include <catch2/catch.hpp>\n")
  add_library(rangeguard_catch_main STATIC ${CMAKE_CURRENT_BINARY_DIR}/catch_main.cpp)
  target_link_libraries(rangeguard_catch_main PUBLIC Catch2::Catch2)
  target_compile_options(rangeguard_catch_main PRIVATE -O0)
  target_link_libraries(rangeguard_test_support INTERFACE rangeguard_catch_main)
else()
  target_link_libraries(rangeguard_test_support INTERFACE Catch2::Catch2WithMain)
endif()

rangeguard_add_folders(library release embedded packaging)
if(rangeguard_has_tools)
  rangeguard_add_folders(common logs report simulation replay live fuzz)
endif()
