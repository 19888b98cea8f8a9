# The Python package's compiled modules. pip runs this project, through pyproject.toml at the top of the checkout.
cmake_minimum_required(VERSION 3.18...3.31)
project(rangeguard_python LANGUAGES CXX)

find_package(Eigen3 QUIET NO_MODULE)
if(NOT TARGET Eigen3::Eigen)
  message(FATAL_ERROR "rangeguard needs Eigen. Install it (libeigen3-dev on Debian and Ubuntu, eigen elsewhere), "
                      "or name its prefix in the environment variable CMAKE_PREFIX_PATH.")
endif()
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

add_subdirectory(../.. library)
include(../../cmake/targets.cmake)

# One source makes a module for each dimension. Without NOMINSIZE, nanobind would optimize the monitor for size.
foreach(dim 2 3)
  nanobind_add_module(_native${dim} NOMINSIZE NB_SUPPRESS_WARNINGS native/module.cpp)
  rangeguard_configure(_native${dim})
  target_compile_definitions(_native${dim} PRIVATE RANGEGUARD_DIM=${dim} RANGEGUARD_MODULE=_native${dim})
  install(TARGETS _native${dim} LIBRARY DESTINATION rangeguard)
endforeach()
set_target_properties(_native2 PROPERTIES EXPORT_COMPILE_COMMANDS OFF)  # so that clang-tidy reads the source once
