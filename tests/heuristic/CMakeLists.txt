cmst_test(heuristic LIBRARIES cmst_search)
