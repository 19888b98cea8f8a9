# How the project's own programs are built. None of this reaches a user of the library.
option(RANGEGUARD_STRICT "Make an error of each warning, and of each target skipped for a missing package" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(RANGEGUARD_BIN_DIR ${PROJECT_BINARY_DIR}/bin)
# A test that calls one of the project's scripts gets this build tree, and installs nothing.
set(RANGEGUARD_TEST_ENVIRONMENT RANGEGUARD_BUILD_DIR=${PROJECT_BINARY_DIR} RANGEGUARD_NO_APT=1)
set(RANGEGUARD_WARNINGS -Wall -Wextra -Wpedantic -Wshadow -Wconversion)

# rangeguard_skip(<what> <what it needs>): says that something is left out of the build.
function(rangeguard_skip what needs)
  if(RANGEGUARD_STRICT)
    message(FATAL_ERROR "Cannot build ${what}: missing ${needs}")
  endif()
  message(STATUS "Skipping ${what}: missing ${needs}")
endfunction()

# rangeguard_configure(<target>): links the library and turns the warnings on.
function(rangeguard_configure target)
  target_link_libraries(${target} PUBLIC rangeguard::rangeguard)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    set(flags ${RANGEGUARD_WARNINGS} $<$<BOOL:${RANGEGUARD_STRICT}>:-Werror>)
    # Generated C keeps its generator's style.
    target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:${flags}>")
  endif()
endfunction()

function(rangeguard_configure_tool_code target)
  rangeguard_configure(${target})
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR}/examples/tools)
  target_link_libraries(${target} PUBLIC CLI11::CLI11)
  target_compile_definitions(${target} PRIVATE RANGEGUARD_VERSION="${PROJECT_VERSION}")
endfunction()

# rangeguard_add_part(<name> <sources>...): code that tools and their tests share.
function(rangeguard_add_part name)
  add_library(${name} STATIC ${ARGN})
  rangeguard_configure_tool_code(${name})
endfunction()

# rangeguard_add_tool(<name> <sources>...): a program in bin/, which is installed.
function(rangeguard_add_tool name)
  add_executable(${name} ${ARGN})
  rangeguard_configure_tool_code(${name})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${RANGEGUARD_BIN_DIR})
  set_property(GLOBAL APPEND PROPERTY RANGEGUARD_TOOLS ${name})
  if(RANGEGUARD_INSTALL)
    install(TARGETS ${name})
    install(TARGETS ${name} DESTINATION ${RANGEGUARD_ROS_PROGRAM_DIR})
  endif()
endfunction()

# rangeguard_add_test(<name> <sources>... [APART <tag>]): a Catch2 program, which CTest runs. The cases with the tag
# are a test of their own, so that a slow program can use two cores.
function(rangeguard_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" APART "")
  add_executable(${name} ${arg_UNPARSED_ARGUMENTS})
  rangeguard_configure(${name})
  target_link_libraries(${name} PRIVATE rangeguard_test_support)
  set(tests ${name})
  if(arg_APART)
    add_test(NAME ${name} COMMAND ${name} "~[${arg_APART}]")
    add_test(NAME ${name}_${arg_APART} COMMAND ${name} "[${arg_APART}]")
    list(APPEND tests ${name}_${arg_APART})
  else()
    add_test(NAME ${name} COMMAND ${name})
  endif()
  set_tests_properties(${tests} PROPERTIES TIMEOUT 600 ENVIRONMENT "${RANGEGUARD_TEST_ENVIRONMENT}")
endfunction()

# rangeguard_add_folders(<folders>...): adds those that exist.
function(rangeguard_add_folders)
  foreach(folder IN LISTS ARGN)
    if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
      add_subdirectory(${folder})
    endif()
  endforeach()
endfunction()
