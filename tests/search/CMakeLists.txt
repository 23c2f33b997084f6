cmst_test(search SOURCES checkpoint_test.cpp master_test.cpp parameters_test.cpp scheduler_test.cpp
          worker_test.cpp
          LIBRARIES cmst_core cmst_search)
