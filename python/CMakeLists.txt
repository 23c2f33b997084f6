# The package cmst. In a build folder it can be imported from python/, and pip installs the
# component "python".
option(CMST_WHEEL "Bundle what auditwheel cannot see" OFF)

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_DIR OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# nanobind's own sources are not ours to warn of, to lint or to merge.
set_directory_properties(PROPERTIES COMPILE_OPTIONS "")
set(CMAKE_EXPORT_COMPILE_COMMANDS OFF)
set(CMAKE_UNITY_BUILD OFF)
nanobind_add_module(cmst_python NB_SUPPRESS_WARNINGS module.cpp values.cpp)
get_directory_property(warnings DIRECTORY ${PROJECT_SOURCE_DIR} COMPILE_OPTIONS)
target_compile_options(cmst_python PRIVATE ${warnings})
target_link_libraries(cmst_python PRIVATE cmst_core)
target_link_options(cmst_python PRIVATE LINKER:--exclude-libs,ALL)
set(package ${CMAKE_CURRENT_BINARY_DIR}/cmst)
set_target_properties(cmst_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package}
                      EXPORT_COMPILE_COMMANDS ON)

if(NOT SKBUILD)
  file(GLOB sources CONFIGURE_DEPENDS cmst/*.py)
  file(MAKE_DIRECTORY ${package}/bin)
  foreach(source ${sources})
    cmake_path(GET source FILENAME name)
    file(CREATE_LINK ${source} ${package}/${name} SYMBOLIC)
  endforeach()
  file(CREATE_LINK ${PROJECT_BINARY_DIR}/cmst ${package}/bin/cmst SYMBOLIC)
  return()
endif()

# Libraries from a cluster's modules are then found without the module being loaded.
set_target_properties(cmst cmst_python PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS cmst_python DESTINATION cmst COMPONENT python)
install(TARGETS cmst DESTINATION cmst/bin COMPONENT python)
install(PROGRAMS cmst/__main__.py RENAME cmst DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
if(TARGET cmst_mpi)
  install(TARGETS cmst_mpi DESTINATION cmst/bin COMPONENT python)
endif()

if(CMST_WHEEL)
  # libzip is loaded, not linked.
  get_directory_property(libzip_file DIRECTORY ../src/io DEFINITION libzip_file)
  get_directory_property(libzip_name DIRECTORY ../src/io DEFINITION libzip_name)
  install(PROGRAMS ${libzip_file} RENAME ${libzip_name} DESTINATION cmst/lib COMPONENT python)
  set_target_properties(cmst_python PROPERTIES INSTALL_RPATH $ORIGIN/lib)
  set_target_properties(cmst PROPERTIES INSTALL_RPATH $ORIGIN/../lib)

  # pip removes nanobind after the build, so its notices are kept for scripts/build-wheel.sh.
  file(GLOB_RECURSE licence ${nanobind_DIR}/../../nanobind-*.dist-info/*LICENSE)
  file(READ ${licence} notice)
  file(READ ${nanobind_DIR}/../ext/robin_map/include/tsl/robin_map.h header)
  string(FIND "${header}" "*/" end)
  string(SUBSTRING "${header}" 0 ${end} header)
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/nanobind.txt "${notice}\nrobin-map:\n${header}*/\n")
endif()
