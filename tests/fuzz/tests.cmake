# Each tests/fuzz/<name>_fuzz.cpp is the program <name>_fuzz. With TACIT_FUZZ it is a libFuzzer target;
# otherwise it replays its corpus as a test. It links the libraries whose headers it includes.
if(NOT TACIT_FUZZ)
  add_library(fuzz_replay OBJECT fuzz/replay.cpp)
  target_include_directories(fuzz_replay PRIVATE ${PROJECT_SOURCE_DIR})
endif()

file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/*_fuzz.cpp)
foreach(source ${fuzz_sources})
  get_filename_component(program ${source} NAME_WE)
  string(REGEX REPLACE "_fuzz$" "" name ${program})
  add_executable(${program} ${source})
  set_target_properties(${program} PROPERTIES UNITY_BUILD OFF)

  file(STRINGS ${source} includes REGEX "^#include \"(logic|telemetry|monitor|learner|daemon)/")
  list(TRANSFORM includes REPLACE "^#include \"learner/mining/.*" "tacit_mining")
  list(TRANSFORM includes REPLACE "^#include \"([a-z]+)/.*" "tacit_\\1")
  target_link_libraries(${program} PRIVATE ${includes})

  if(TACIT_FUZZ)
    target_link_options(${program} PRIVATE -fsanitize=fuzzer)
  else()
    target_compile_options(${program} PRIVATE -O0)
    target_link_libraries(${program} PRIVATE fuzz_replay)
    add_test(NAME fuzz.${name} COMMAND ${program} ${CMAKE_CURRENT_LIST_DIR}/corpus/${name})
    set_tests_properties(fuzz.${name} PROPERTIES LABELS fuzz TIMEOUT 600)
  endif()
endforeach()
