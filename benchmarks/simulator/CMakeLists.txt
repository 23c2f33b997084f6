add_executable(cmst-simulate cluster.cpp coroutine.cpp costs.cpp main.cpp network.cpp thread.cpp)
target_include_directories(cmst-simulate PRIVATE ..)
target_link_libraries(cmst-simulate PRIVATE cmst_io cmst_launcher cmst_core fmt::fmt)
# Beside the MPI module, which it loads.
set_target_properties(cmst-simulate PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
