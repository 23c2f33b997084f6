# Writes the man page: cmst.1.in, with the commands and options that the program itself lists.
execute_process(COMMAND ${program} --manual OUTPUT_VARIABLE commands_and_options
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
configure_file(${CMAKE_CURRENT_LIST_DIR}/cmst.1.in ${page} @ONLY)
