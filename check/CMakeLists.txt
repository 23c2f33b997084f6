add_executable(cmst-check main.cpp)
set_target_properties(cmst-check PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# Whoever builds the solver gets the checker too, except in a Python wheel.
if(NOT SKBUILD)
  add_dependencies(cmst cmst-check)
endif()
# It runs as fast as with more optimisation, and compiles sooner.
cmst_cold(cmst-check)
