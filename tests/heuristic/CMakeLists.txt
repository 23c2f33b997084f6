cmst_test(heuristic LIBRARIES cmst_heuristic)
