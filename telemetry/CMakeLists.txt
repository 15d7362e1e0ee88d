find_package(pugixml REQUIRED)
find_package(simdjson REQUIRED)
find_package(tomlplusplus REQUIRED)

tacit_library(telemetry .)
target_link_libraries(tacit_telemetry PRIVATE pugixml::pugixml simdjson::simdjson tomlplusplus::tomlplusplus)
tacit_embed(tacit_telemetry profiles ${PROJECT_SOURCE_DIR}/config/profiles)
tacit_embed(tacit_telemetry mavlink_layouts ${CMAKE_CURRENT_SOURCE_DIR}/mavlink/layouts)
