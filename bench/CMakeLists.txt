# Each source file here is one program, build/bench/<name>.
file(GLOB programs CONFIGURE_DEPENDS *.cpp)
foreach(source ${programs})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE tacit_daemon)
endforeach()
# It starts a broker and daemons as the tests do.
if(TACIT_TESTS)
  target_link_libraries(daemon_load PRIVATE test_support)
  add_dependencies(daemon_load tacit)
else()
  set_target_properties(daemon_load PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
