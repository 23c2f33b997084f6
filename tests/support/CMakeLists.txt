cmst_library(test_support FOLDERS . PUBLIC cmst_model)
target_include_directories(cmst_test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
