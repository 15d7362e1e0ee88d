tacit_library(telemetry .)
