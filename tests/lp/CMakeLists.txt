cmst_test(lp LIBRARIES cmst_lp cmst_partition cmst_search)
