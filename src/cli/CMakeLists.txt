cmst_library(cli SOURCES batch_command.cpp command_line.cpp commands.cpp console.cpp help.cpp signals.cpp
                 PUBLIC cmst_core PRIVATE cmst_batch cmst_launcher fmt::fmt)

add_executable(cmst main.cpp)
target_link_libraries(cmst PRIVATE cmst_cli cmst_launcher)
set_target_properties(cmst PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
