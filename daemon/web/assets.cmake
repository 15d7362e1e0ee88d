find_package(CURL 7.87 REQUIRED)
target_link_libraries(tacit_daemon PUBLIC CURL::libcurl)
tacit_embed(tacit_daemon page ${CMAKE_CURRENT_LIST_DIR}/page)
tacit_embed(tacit_daemon c_monitor ${PROJECT_SOURCE_DIR}/daemon/exports/c)
