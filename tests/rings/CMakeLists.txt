cmst_test(rings LIBRARIES cmst_lp cmst_search)
