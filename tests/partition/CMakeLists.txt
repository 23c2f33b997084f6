# A library, so that the baseline is compiled with the same flags as the engine.
cmst_library(plain_partition SOURCES plain_bound.cpp PUBLIC cmst_search cmst_test_support)

cmst_test(partition
  SOURCES bound_test.cpp optimum_test.cpp prefix_test.cpp published_test.cpp
  LIBRARIES cmst_plain_partition cmst_io)
