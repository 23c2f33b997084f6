cmst_library(model PUBLIC cmst_geometry)
