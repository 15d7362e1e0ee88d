# Runs at install time, when the prefix is known: the unit with its paths, and the configuration.
get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}" ABSOLUTE)
if(prefix STREQUAL "/usr")
  set(etc /etc/tacit)
else()
  set(etc ${prefix}/etc/tacit)
endif()

file(READ ${tacit_source}/systemd/tacit.service unit)
string(REPLACE "/etc/tacit" "${etc}" unit "${unit}")
string(REPLACE "/usr/bin/tacit" "${prefix}/bin/tacit" unit "${unit}")
file(WRITE ${tacit_build}/tacit.service "${unit}")
file(INSTALL ${tacit_build}/tacit.service DESTINATION ${prefix}/lib/systemd/system)

if(EXISTS "$ENV{DESTDIR}${etc}/tacit.toml")
  message(STATUS "Keeping: $ENV{DESTDIR}${etc}/tacit.toml")
else()
  file(INSTALL ${tacit_source}/config/tacit.toml DESTINATION ${etc})
endif()
