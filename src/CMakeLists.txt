# A unity build compiles each library as one unit. Most of the compiler's time goes into templates
# that all files share, so the libraries are few. tests/test_layout.py keeps the folders in order.
find_package(Boost 1.74 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(Clp REQUIRED IMPORTED_TARGET clp)

cmst_library(model FOLDERS geometry model rules PUBLIC Boost::headers fmt::fmt)
cmst_library(search FOLDERS heuristic search detours partition proof PUBLIC cmst_model)
cmst_library(lp FOLDERS lp rings PUBLIC cmst_search PRIVATE PkgConfig::Clp)
add_subdirectory(io)
cmst_library(core COLD FOLDERS solve core PUBLIC cmst_io cmst_lp Threads::Threads)
target_compile_definitions(cmst_core PRIVATE CMST_VERSION="${PROJECT_VERSION}")
add_subdirectory(library)

file(GLOB command CONFIGURE_DEPENDS batch/*.cpp cli/*.cpp)
list(FILTER command EXCLUDE REGEX main.cpp$)
cmst_library(cli COLD SOURCES ${command} PUBLIC cmst_core cmst_launcher)
add_executable(cmst cli/main.cpp)
cmst_cold(cmst)
target_link_libraries(cmst PRIVATE cmst_cli)
set_target_properties(cmst PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
