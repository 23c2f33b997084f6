cmst_test(solve SOURCES checkpoint_file_test.cpp checkpoint_lock_test.cpp library_test.cpp
                        cutoff_test.cpp roots_test.cpp run_test.cpp stated_rules_test.cpp threads_test.cpp
          LIBRARIES cmst_core cmst_io cmst::cmst LABELS unit threads)
