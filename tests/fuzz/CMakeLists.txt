# tests/fuzz/run links this with libFuzzer. Other builds only compile it, so that it keeps up with the code.
if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  return()
endif()

if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  add_executable(rangeguard_fuzz parsers.cpp)
  target_link_options(rangeguard_fuzz PRIVATE -fsanitize=fuzzer)
else()
  add_library(rangeguard_fuzz OBJECT parsers.cpp)
endif()
rangeguard_configure(rangeguard_fuzz)
target_include_directories(rangeguard_fuzz PRIVATE ..)
target_link_libraries(rangeguard_fuzz PRIVATE rangeguard_logs)

add_executable(rangeguard_fuzz_seeds seeds.cpp ../logs/writers.cpp)
rangeguard_configure(rangeguard_fuzz_seeds)
target_include_directories(rangeguard_fuzz_seeds PRIVATE ..)
target_link_libraries(rangeguard_fuzz_seeds PRIVATE rangeguard_logs)
