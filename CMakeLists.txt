cmake_minimum_required(VERSION 3.25)
project(Tacit VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Learns the temporal rules that normal flights keep, and alerts when one breaks")

option(TACIT_TESTS "Build the tests" ON)
option(TACIT_BENCHMARKS "Build the benchmarks" OFF)
option(TACIT_FUZZ "Link the fuzz targets with libFuzzer, as scripts/fuzz does" OFF)
option(TACIT_UNITY "Compile several files at once: faster from cold, slower after one edit" ON)
option(TACIT_WERROR "Treat compiler warnings as errors" OFF)
set(TACIT_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=: address,undefined or thread")

include(cmake/toolchain.cmake)
include(cmake/targets.cmake)

foreach(folder logic telemetry monitor learner daemon)
  add_subdirectory(${folder})
endforeach()

if(TACIT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(TACIT_BENCHMARKS)
  add_subdirectory(bench)
endif()
include(cmake/packaging.cmake OPTIONAL)
