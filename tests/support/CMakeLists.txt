cmst_library(test_support PUBLIC cmst_model cmst_rules)
target_include_directories(cmst_test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
