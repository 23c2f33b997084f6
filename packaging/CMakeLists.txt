# What `cmake --install` and CPack deliver. mpi/ installs its module itself.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# Libraries from a cluster's modules are then found without the module being loaded.
set_target_properties(cmst cmst_shared PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS cmst cmst-check)
install(CODE "set(program \"$<TARGET_FILE:cmst>\")
              set(version ${PROJECT_VERSION})
              set(page \"${CMAKE_CURRENT_BINARY_DIR}/cmst.1\")
              include(\"${CMAKE_CURRENT_SOURCE_DIR}/manual.cmake\")")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/cmst.1 cmst-submit.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completion.bash RENAME cmst
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY ../docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR})

# These scripts find each other by relative paths, so their folders are fixed.
install(PROGRAMS ../slurm/cmst-submit DESTINATION bin)
install(PROGRAMS ../slurm/cmst.sbatch ../slurm/te41-table.sh DESTINATION share/cmst/slurm)
install(FILES ../examples/CMakeLists.txt ../examples/wind_farm.cpp ../examples/layout.py
              ../examples/move_substation.py ../examples/tiny.csv
        DESTINATION share/cmst/examples)
install(DIRECTORY ../examples/layout DESTINATION share/cmst/examples)

set(package_files ${CMAKE_INSTALL_LIBDIR}/cmake/cmst)
install(DIRECTORY ../include/cmst TYPE INCLUDE)
install(TARGETS cmst_shared EXPORT cmst)
install(EXPORT cmst NAMESPACE cmst:: FILE cmstConfig.cmake DESTINATION ${package_files})
write_basic_package_version_file(cmstConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/cmstConfigVersion.cmake DESTINATION ${package_files})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The cmst project" CACHE STRING "The Maintainer field of the .deb")
set(CPACK_PACKAGE_DESCRIPTION
    "Finds and proves the cheapest spanning tree whose subtrees keep to a capacity,
on one core or on an MPI cluster. Comes with SLURM scripts and a C++ library.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
# dpkg-shlibdeps finds the libraries; only mpirun and libzip, which is not linked, have to be named.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(depends openmpi-bin ${CMST_LIBZIP_PACKAGE})
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, gdal-bin, slurm-client")
# Has dpkg run ldconfig for libcmst.
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/triggers)
include(CPack)
