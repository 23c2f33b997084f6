# Compiler settings, and the function that makes one library of each source folder.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${CMST_WERROR}>:-Werror>)
if(CMST_SANITIZE)
  add_compile_options(-fsanitize=${CMST_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${CMST_SANITIZE})
endif()

# cmst_library(NAME [FOLDER folder | SOURCES files...] [PUBLIC targets...] [PRIVATE targets...])
# makes cmst_NAME, by default from the sources in the current folder.
function(cmst_library name)
  cmake_parse_arguments(ARG "" "FOLDER" "SOURCES;PUBLIC;PRIVATE" ${ARGN})
  if(NOT ARG_SOURCES)
    file(GLOB ARG_SOURCES CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${ARG_FOLDER}/*.cpp)
  endif()
  add_library(cmst_${name} STATIC ${ARG_SOURCES})
  target_include_directories(cmst_${name} PUBLIC ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(cmst_${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
endfunction()
