cmst_library(test_certificates SOURCES certifying_host.cpp
             PUBLIC cmst_test_support cmst_lp cmst_search PRIVATE GTest::gtest)
target_include_directories(cmst_test_certificates PUBLIC ${PROJECT_SOURCE_DIR})

cmst_test(proof SOURCES checker_test.cpp records_test.cpp LIBRARIES cmst_test_certificates cmst_core)
