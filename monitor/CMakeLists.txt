tacit_library(monitor .)
target_link_libraries(tacit_monitor PUBLIC tacit_logic tacit_telemetry Boost::json)
