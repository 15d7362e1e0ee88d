# find_package(Tacit) gives Tacit::logic, Tacit::telemetry, Tacit::monitor, Tacit::learner and Tacit::mining.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(fmt)
find_dependency(Boost 1.81 COMPONENTS json)
find_dependency(simdjson)
find_dependency(pugixml)
find_dependency(tomlplusplus)
include(${CMAKE_CURRENT_LIST_DIR}/TacitTargets.cmake)
