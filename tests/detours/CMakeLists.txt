cmst_test(detours LIBRARIES cmst_core LABELS unit threads)
