cmst_test(io LIBRARIES cmst_io)
