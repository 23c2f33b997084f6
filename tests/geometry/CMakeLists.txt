cmst_test(geometry LIBRARIES cmst_model)
