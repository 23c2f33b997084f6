cmst_test(rules LIBRARIES cmst_model)
