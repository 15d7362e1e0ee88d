find_package(simdjson REQUIRED)

tacit_library(telemetry .)
target_link_libraries(tacit_telemetry PRIVATE simdjson::simdjson)
