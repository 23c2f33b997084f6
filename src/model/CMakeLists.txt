cmst_library(model)
