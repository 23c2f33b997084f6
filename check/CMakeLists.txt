add_executable(cmst-check main.cpp)
set_target_properties(cmst-check PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
