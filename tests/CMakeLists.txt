find_package(GTest REQUIRED)

# cmst_test(NAME [SOURCES files...] LIBRARIES targets... [LABELS labels...] [ALONE filter])
# makes NAME_test, by default from all sources in and below the current folder.
# The tests that match the GoogleTest filter run with no other beside them.
# Labels: unit (the default; also run under ASan and UBSan), threads (also under TSan), e2e.
# The target LABEL_tests builds the tests that have a label.
function(cmst_test name)
  cmake_parse_arguments(ARG "" "ALONE" "SOURCES;LIBRARIES;LABELS" ${ARGN})
  if(NOT ARG_LABELS)
    set(ARG_LABELS unit)
  endif()
  if(NOT ARG_SOURCES)
    file(GLOB_RECURSE ARG_SOURCES CONFIGURE_DEPENDS *.cpp)
  endif()
  add_executable(${name}_test ${ARG_SOURCES})
  target_link_libraries(${name}_test PRIVATE cmst_test_support GTest::gtest_main ${ARG_LIBRARIES})
  target_compile_definitions(${name}_test PRIVATE CMST_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # Test code compiles much faster unoptimised; the libraries under test keep the build's flags.
  target_compile_options(${name}_test PRIVATE -O0)
  foreach(label IN LISTS ARG_LABELS)
    if(NOT TARGET ${label}_tests)
      add_custom_target(${label}_tests)
    endif()
    add_dependencies(${label}_tests ${name}_test)
  endforeach()
  list(JOIN ARG_LABELS "-" label)
  set(discovery DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
  set(properties LABELS ${label} TIMEOUT 600)
  gtest_discover_tests(${name}_test ${discovery} TEST_FILTER "-${ARG_ALONE}" PROPERTIES ${properties})
  if(ARG_ALONE)
    gtest_discover_tests(${name}_test ${discovery} TEST_FILTER "${ARG_ALONE}"
                         PROPERTIES ${properties} RUN_SERIAL TRUE)
  endif()
endfunction()
include(GoogleTest)

file(GLOB folders CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(folder IN LISTS folders)
  cmake_path(GET folder PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
