# The installed library. It exports the header's functions and nothing of the static libraries inside it.
# The header's structs may grow from one minor version to the next, so programs are linked to one.
add_library(cmst_shared SHARED library.cpp)
cmst_cold(cmst_shared)
add_library(cmst::cmst ALIAS cmst_shared)
set_target_properties(cmst_shared PROPERTIES OUTPUT_NAME cmst EXPORT_NAME cmst VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_include_directories(cmst_shared PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                              $<INSTALL_INTERFACE:include>)
target_compile_features(cmst_shared INTERFACE cxx_std_17)
target_link_libraries(cmst_shared PRIVATE cmst_core fmt::fmt)
target_link_options(cmst_shared PRIVATE LINKER:--exclude-libs,ALL)
