include(engines.cmake)

cmst_library(solve
  SOURCES ranks.cpp run.cpp settings.cpp worker_thread.cpp
  PUBLIC cmst_search Threads::Threads cmst_engines
  PRIVATE cmst_heuristic cmst_lp)

cmst_library(checkpoint_file
  SOURCES checkpoint_file.cpp checkpoint_lock.cpp
  PUBLIC cmst_search Threads::Threads
  PRIVATE cmst_io fmt::fmt)

# The installed library. It exports the header's functions and nothing of the static libraries inside it.
add_library(cmst_shared SHARED library.cpp)
add_library(cmst::cmst ALIAS cmst_shared)
set_target_properties(cmst_shared PROPERTIES OUTPUT_NAME cmst EXPORT_NAME cmst
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(cmst_shared PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                              $<INSTALL_INTERFACE:include>)
target_compile_features(cmst_shared INTERFACE cxx_std_17)
target_link_libraries(cmst_shared PRIVATE cmst_solve cmst_rules)
target_link_options(cmst_shared PRIVATE LINKER:--exclude-libs,ALL)
