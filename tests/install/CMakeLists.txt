# A user's project, which .ci/install builds outside the checkout.
cmake_minimum_required(VERSION 3.16)
project(user LANGUAGES CXX)

if(FABO_URL)
  include(FetchContent)
  FetchContent_Declare(fabo GIT_REPOSITORY ${FABO_URL} GIT_TAG main)
  FetchContent_MakeAvailable(fabo)
else()
  find_package(fabo 0.1 REQUIRED)
endif()

add_executable(static main.cpp)
target_link_libraries(static PRIVATE fabo::fabo)
add_executable(shared main.cpp)
target_link_libraries(shared PRIVATE fabo::shared)
