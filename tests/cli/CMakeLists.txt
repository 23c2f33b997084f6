cmst_test(cli SOURCES cli_test.cpp forecast_test.cpp LIBRARIES cmst_cli)
