find_package(Boost REQUIRED)

cmst_library(partition PUBLIC cmst_search Boost::headers PRIVATE cmst_heuristic)
