# Configures, builds and installs in one command:
#   cmake -D PREFIX=/some/where -P crates/fabo-capi/cmake/install.cmake
cmake_minimum_required(VERSION 3.19)

get_filename_component(source "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
set(build "${source}/target/cmake")
if(NOT PREFIX)
  message(FATAL_ERROR "Say where to install, before -P: cmake -D PREFIX=/usr/local -P ...")
endif()
get_filename_component(PREFIX "${PREFIX}" ABSOLUTE)

execute_process(COMMAND_ERROR_IS_FATAL ANY
  COMMAND "${CMAKE_COMMAND}" -S "${source}" -B "${build}" "-DCMAKE_INSTALL_PREFIX=${PREFIX}")
execute_process(COMMAND_ERROR_IS_FATAL ANY
  COMMAND "${CMAKE_COMMAND}" --build "${build}" --target install)
