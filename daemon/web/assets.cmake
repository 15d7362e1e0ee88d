find_package(CURL 7.87 REQUIRED)
target_link_libraries(tacit_daemon PUBLIC CURL::libcurl)
