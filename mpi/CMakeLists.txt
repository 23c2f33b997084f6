set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI COMPONENTS CXX)
include(GNUInstallDirs)

# The transport is a module that the program loads only under a launcher, so a lone process does not
# pay for MPI's libraries. It lies beside the program in the build tree, and in CMST_MODULE_DIR once
# installed.
set(CMST_MODULE_DIR ${CMAKE_INSTALL_LIBDIR}/cmst)
cmake_path(ABSOLUTE_PATH CMST_MODULE_DIR BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE modules)
file(RELATIVE_PATH modules ${CMAKE_INSTALL_FULL_BINDIR} ${modules})
cmst_library(launcher COLD SOURCES launcher.cpp PRIVATE ${CMAKE_DL_LIBS})
target_include_directories(cmst_launcher PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(cmst_launcher PRIVATE CMST_MODULE_NAME="libcmst_mpi.so"
                                                 CMST_INSTALLED_MODULES="${modules}")
if(NOT MPI_FOUND)
  message(WARNING "MPI was not found, so this build runs as one process only")
  return()
endif()

add_library(cmst_mpi MODULE mpi_transport.cpp)
cmst_cold(cmst_mpi)
target_include_directories(cmst_mpi PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(cmst_mpi PRIVATE MPI::MPI_CXX)
set_target_properties(cmst_mpi PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                      INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS cmst_mpi LIBRARY DESTINATION ${CMST_MODULE_DIR})
add_dependencies(cmst_launcher cmst_mpi)
