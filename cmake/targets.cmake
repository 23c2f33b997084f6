# Compiler settings, and the function that makes a library of source folders.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# A fused multiply-add could round a cost differently from one machine to the next.
add_compile_options(-ffp-contract=off -fno-math-errno)
# Warnings and fmt's check of format strings cost build time, and tell a user nothing.
if(CMST_TESTS OR CMST_WERROR)
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${CMST_WERROR}>:-Werror>)
else()
  add_compile_definitions(FMT_CONSTEVAL=)
endif()
if(CMST_SANITIZE)
  add_compile_options(-fsanitize=${CMST_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${CMST_SANITIZE})
endif()

# For code that no search runs: it is optimised only as far as that is quick.
function(cmst_cold target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# cmst_library(NAME [COLD] [FOLDERS folders... | SOURCES files...] [PUBLIC targets...] [PRIVATE targets...])
# makes cmst_NAME, from the given sources or from all in and below the folders.
function(cmst_library name)
  cmake_parse_arguments(ARG "COLD" "" "FOLDERS;SOURCES;PUBLIC;PRIVATE" ${ARGN})
  foreach(folder IN LISTS ARG_FOLDERS)
    file(GLOB_RECURSE found CONFIGURE_DEPENDS ${folder}/*.cpp)
    list(APPEND ARG_SOURCES ${found})
  endforeach()
  add_library(cmst_${name} STATIC ${ARG_SOURCES})
  target_include_directories(cmst_${name} PUBLIC ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(cmst_${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
  if(ARG_COLD)
    cmst_cold(cmst_${name})
  endif()
endfunction()
