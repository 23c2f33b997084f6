cmst_test(model LIBRARIES cmst_model)
