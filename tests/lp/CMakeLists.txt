cmst_test(lp LIBRARIES cmst_lp cmst_search cmst_test_certificates)
