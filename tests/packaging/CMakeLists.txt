# The project as others meet it: installed, fetched, included header by header, and run through its scripts.
if(CMAKE_CROSSCOMPILING OR NOT UNIX)
  return()
endif()

function(rangeguard_add_script_test name script)
  add_test(NAME packaging_${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${ARGN})
  get_target_property(eigen Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
  list(GET eigen 0 eigen)
  set(environment ${RANGEGUARD_TEST_ENVIRONMENT} CXX=${CMAKE_CXX_COMPILER} Eigen3_DIR=${Eigen3_DIR}
                  EIGEN_INCLUDE=${eigen} "CMAKE_GENERATOR=${CMAKE_GENERATOR}")
  set_tests_properties(packaging_${name} PROPERTIES ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77
                                                    LABELS packaging TIMEOUT 600)
endfunction()

get_property(tools GLOBAL PROPERTY RANGEGUARD_TOOLS)
if(RANGEGUARD_INSTALL)
  rangeguard_add_script_test(find_package consume find_package ${PROJECT_VERSION} ${tools})
endif()
rangeguard_add_script_test(later_versions later-versions)
rangeguard_add_script_test(fetch_content consume fetch_content)
rangeguard_add_script_test(add_subdirectory consume add_subdirectory)

rangeguard_add_script_test(headers_gcc headers g++ ${RANGEGUARD_WARNINGS})
rangeguard_add_script_test(headers_clang headers clang++ ${RANGEGUARD_WARNINGS})
rangeguard_add_script_test(cyclone_version cyclone-version)
rangeguard_add_script_test(layers layers)
rangeguard_add_script_test(documents documents ${PROJECT_VERSION})
rangeguard_add_script_test(install_packages install-packages)

if(TARGET rangeguard-replay AND TARGET rangeguard-simulate)
  rangeguard_add_script_test(examples_run examples-run)
  # It runs CMake on the build tree, which other tests read.
  set_tests_properties(packaging_examples_run PROPERTIES RUN_SERIAL ON)
endif()
