# The C and C++ library, for add_subdirectory, FetchContent and installation. Cargo does the build.
cmake_minimum_required(VERSION 3.16)

file(STRINGS Cargo.toml version REGEX "^version = ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(fabo VERSION ${version} LANGUAGES C)
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

if(NOT UNIX)
  message(FATAL_ERROR "fabo's CMake build needs a Unix system. Run: cargo build --release -p fabo-capi")
endif()
find_program(FABO_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT FABO_CARGO)
  message(FATAL_ERROR "fabo needs cargo to build. Install Rust, or set FABO_CARGO.")
endif()
string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(FABO_INSTALL "Install fabo's headers, libraries and package files" ${top_level})

set(crate "${PROJECT_SOURCE_DIR}/crates/fabo-capi")
set(static libfabo_capi.a)
set(shared libfabo_capi${CMAKE_SHARED_LIBRARY_SUFFIX})
# The interface only ever grows, so the 0 stays whatever the version.
if(APPLE)
  set(soname libfabo_capi.0.dylib)
  set(soname_flag -Wl,-install_name,@rpath/${soname})
else()
  set(soname ${shared}.0)
  set(soname_flag -Wl,-soname,${soname})
endif()
# What Rust's standard library needs of the system's.
set(system_libraries -lpthread -ldl -lm)

# A folder apart: a plain cargo build has no SONAME, so that programs can link and run from there.
set(cargo_target "${PROJECT_BINARY_DIR}/cargo")
if(DEFINED ENV{CARGO_TARGET_DIR})
  get_filename_component(cargo_target "$ENV{CARGO_TARGET_DIR}/cmake" ABSOLUTE)
endif()
# Optimized in every configuration, since nobody debugs their own program faster with slow trees.
add_custom_target(fabo_cargo ALL
  COMMAND "${FABO_CARGO}" rustc --locked --release --package fabo-capi --lib
    --crate-type staticlib,cdylib --target-dir "${cargo_target}" -- -Clink-arg=${soname_flag}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different
    "${cargo_target}/release/${static}" "${PROJECT_BINARY_DIR}/${static}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different
    "${cargo_target}/release/${shared}" "${PROJECT_BINARY_DIR}/${soname}"
  COMMAND "${CMAKE_COMMAND}" -E create_symlink ${soname} "${PROJECT_BINARY_DIR}/${shared}"
  BYPRODUCTS ${static} ${shared} ${soname}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

# Where an installed folder is, if the package may be moved, given how a file spells its prefix.
function(fabo_installed result prefix folder)
  if(NOT IS_ABSOLUTE "${folder}")
    set(folder "${prefix}/${folder}")
  endif()
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()

function(fabo_add_library name file)
  fabo_installed(libdir "$<INSTALL_PREFIX>" "${CMAKE_INSTALL_LIBDIR}")
  add_library(fabo_${name} INTERFACE)
  add_library(fabo::${name} ALIAS fabo_${name})
  add_dependencies(fabo_${name} fabo_cargo)
  set_target_properties(fabo_${name} PROPERTIES EXPORT_NAME ${name})
  target_include_directories(fabo_${name} INTERFACE
    "$<BUILD_INTERFACE:${crate}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  target_link_libraries(fabo_${name} INTERFACE
    "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/${file}>" "$<INSTALL_INTERFACE:${libdir}/${file}>" ${ARGN})
endfunction()
fabo_add_library(fabo ${static} ${system_libraries})
fabo_add_library(shared ${shared})

if(FABO_INSTALL)
  set(package "${CMAKE_INSTALL_LIBDIR}/cmake/fabo")
  file(RELATIVE_PATH up_to_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
  fabo_installed(libdir "\${prefix}" "${CMAKE_INSTALL_LIBDIR}")
  fabo_installed(includedir "\${prefix}" "${CMAKE_INSTALL_INCLUDEDIR}")
  list(JOIN system_libraries " " private_libraries)
  configure_file("${crate}/cmake/fabo.pc.in" fabo.pc @ONLY)
  write_basic_package_version_file(fabo-config-version.cmake COMPATIBILITY AnyNewerVersion)

  install(DIRECTORY "${crate}/include/" TYPE INCLUDE)
  install(FILES "${PROJECT_BINARY_DIR}/${static}" "${PROJECT_BINARY_DIR}/${shared}" TYPE LIB)
  install(PROGRAMS "${PROJECT_BINARY_DIR}/${soname}" TYPE LIB)
  install(FILES "${PROJECT_BINARY_DIR}/fabo.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
  install(FILES "${PROJECT_BINARY_DIR}/fabo-config-version.cmake" DESTINATION "${package}")
  install(TARGETS fabo_fabo fabo_shared EXPORT fabo)
  install(EXPORT fabo NAMESPACE fabo:: FILE fabo-config.cmake DESTINATION "${package}")
endif()
