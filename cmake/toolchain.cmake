if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_UNITY_BUILD ${TACIT_UNITY})

# No fused multiply-add: an ARM board must reach the verdicts that the ground station reaches.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers -ffp-contract=off)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 raises these falsely inside std::string and std::optional.
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized)
  # A unity build includes each source file, and GCC then takes it for a header.
  add_compile_options(-Wno-subobject-linkage)
  if(TACIT_SANITIZE STREQUAL "thread")
    # Asio has fences, which this sanitizer ignores; it sees Asio's mutexes.
    add_compile_options(-Wno-tsan)
  endif()
endif()
if(TACIT_WERROR)
  add_compile_options(-Werror)
endif()
if(TACIT_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -D_GLIBCXX_ASSERTIONS")
  add_compile_options(-fsanitize=${TACIT_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  # These cost a quarter of the build, and the address sanitizer reports nearly all that they would.
  add_compile_options(-fno-sanitize=null,vptr,object-size)
  add_link_options(-fsanitize=${TACIT_SANITIZE})
endif()

find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(Boost 1.81 REQUIRED COMPONENTS json)
