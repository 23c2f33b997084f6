cmake_minimum_required(VERSION 3.22)
project(cmst VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Exact solver for the capacitated minimum spanning tree problem")

option(CMST_TESTS "Build the tests and benchmarks" OFF)
option(CMST_WERROR "Treat warnings as errors" OFF)
set(CMST_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/targets.cmake)

find_package(Threads REQUIRED)
find_package(fmt REQUIRED)

add_subdirectory(src/geometry)
add_subdirectory(src/model)
add_subdirectory(src/rules)
add_subdirectory(src/io)
add_subdirectory(src/heuristic)
add_subdirectory(src/search)
add_subdirectory(src/partition)
add_subdirectory(src/lp)
add_subdirectory(src/solve)
add_subdirectory(mpi)
add_subdirectory(src/cli)
add_subdirectory(packaging)

if(CMST_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(benchmarks/partition)
  add_subdirectory(benchmarks/simulator)
endif()
