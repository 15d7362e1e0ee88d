# Sets `result` to the C++ sources in the given folders and below. In a unity build each folder is one unit.
function(tacit_sources result)
  list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  foreach(source ${sources})
    get_filename_component(folder ${source} DIRECTORY)
    get_filename_component(folder ${folder} ABSOLUTE)
    get_filename_component(folder ${folder} NAME)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

# The static library Tacit::<name>, from the sources in the given folders.
function(tacit_library name)
  tacit_sources(sources ${ARGN})
  add_library(tacit_${name} STATIC ${sources})
  add_library(Tacit::${name} ALIAS tacit_${name})
  set_target_properties(tacit_${name} PROPERTIES EXPORT_NAME ${name} UNITY_BUILD_MODE GROUP)
  target_compile_features(tacit_${name} PUBLIC cxx_std_20)
  target_include_directories(tacit_${name} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}> $<INSTALL_INTERFACE:include/tacit>)
  target_link_libraries(tacit_${name} PUBLIC fmt::fmt Threads::Threads)
endfunction()

# Compiles the files of `folder` into `target`, behind
#   const std::map<std::string_view, std::string_view>& tacit::embedded::<name>();  // by file name
function(tacit_embed target name folder)
  file(GLOB files CONFIGURE_DEPENDS ${folder}/*)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/embedded_${name}.cpp)
  add_custom_command(OUTPUT ${output} DEPENDS ${files} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    COMMAND ${CMAKE_COMMAND} -Dname=${name} -Dfolder=${folder} -Doutput=${output}
            -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
  target_sources(${target} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
