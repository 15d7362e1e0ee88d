# Debian's Selenium is installed for Debian's Python, which need not be the first on the PATH.
find_program(TACIT_BROWSER_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME browser COMMAND ${TACIT_BROWSER_PYTHON} -B ${CMAKE_CURRENT_LIST_DIR}/page_test.py -v)
set_tests_properties(browser PROPERTIES
  COST 100 LABELS browser TIMEOUT 900 ENVIRONMENT TACIT_PROGRAM=${PROJECT_BINARY_DIR}/tacit)
