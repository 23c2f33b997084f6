# For pip, which shows nothing but a failure: all that is missing, in one message.

function(cmst_fail_for)
  list(JOIN ARGN " " packages)
  message(FATAL_ERROR "cmst cannot be built, since system packages are missing. On Debian or Ubuntu:\n"
                      "  sudo apt-get update && sudo apt-get install ${packages}\n"
                      "For other systems, docs/install.md lists the libraries.")
endfunction()

set(cmst_header_packages
    boost/version.hpp=libboost-dev fmt/format.h=libfmt-dev
    nlohmann/json.hpp=nlohmann-json3-dev)
set(cmst_module_packages clp=coinor-libclp-dev libutf8proc=libutf8proc-dev)
option(CMST_ALL_FORMATS "Require the libraries that only some file formats need" ON)
if(CMST_ALL_FORMATS)
  list(APPEND cmst_module_packages
       libzip=libzip-dev pugixml=libpugixml-dev yaml-0.1=libyaml-dev)
endif()

# Nothing can be looked for without a compiler, so all is named.
function(cmst_require_compiler)
  find_program(cmst_compiler NAMES c++ g++ clang++)
  if(NOT cmst_compiler AND NOT CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX})
    set(packages ${cmst_header_packages} ${cmst_module_packages})
    list(TRANSFORM packages REPLACE ".*=" "")
    cmst_fail_for(g++ pkg-config python3-dev ${packages})
  endif()
endfunction()

function(cmst_require_libraries)
  set(missing "")
  find_package(Python QUIET COMPONENTS Interpreter Development.Module)
  if(NOT Python_Development.Module_FOUND)
    list(APPEND missing python3-dev)
  endif()
  find_package(PkgConfig QUIET)
  if(NOT PKG_CONFIG_FOUND)
    list(APPEND missing pkg-config)
  endif()
  find_package(Boost QUIET)
  foreach(entry ${cmst_header_packages} ${cmst_module_packages})
    string(REGEX MATCH "(.*)=(.*)" entry ${entry})
    set(part ${CMAKE_MATCH_1})
    set(package ${CMAKE_MATCH_2})
    if(entry IN_LIST cmst_header_packages)
      find_path(cmst_has_${package}_FOUND ${part} HINTS ${Boost_INCLUDE_DIRS} PATH_SUFFIXES include)
    elseif(PKG_CONFIG_FOUND)
      pkg_check_modules(cmst_has_${package} QUIET ${part})
    endif()
    if(NOT cmst_has_${package}_FOUND)
      list(APPEND missing ${package})
    endif()
  endforeach()
  if(missing)
    cmst_fail_for(${missing})
  endif()
endfunction()
