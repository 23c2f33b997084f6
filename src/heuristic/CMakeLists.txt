find_package(Boost REQUIRED)

cmst_library(heuristic PUBLIC cmst_model PRIVATE Boost::headers)
