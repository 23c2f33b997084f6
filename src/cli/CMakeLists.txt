find_package(cxxopts 3.0 REQUIRED)

cmst_library(cli
  SOURCES console.cpp forecast.cpp options.cpp progress_table.cpp quantities.cpp
          run_report.cpp signals.cpp solve_command.cpp solve_dataset.cpp status_command.cpp
          generate_command.cpp instance_options.cpp verify_command.cpp
  PUBLIC cmst_io cmst_solve
  PRIVATE cmst_checkpoint_file cxxopts::cxxopts fmt::fmt)
# Compiling cxxopts' regular expressions at each start would take as long as an easy search.
target_compile_definitions(cmst_cli PRIVATE CXXOPTS_NO_REGEX)

add_executable(cmst main.cpp)
target_link_libraries(cmst PRIVATE cmst_cli cmst_launcher)
target_compile_definitions(cmst PRIVATE CMST_VERSION="${PROJECT_VERSION}")
set_target_properties(cmst PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
