find_package(Boost REQUIRED)

cmst_library(partition
  SOURCES contraction.cpp contraction_avx2.cpp engine.cpp path.cpp penalty.cpp stages.cpp
  PUBLIC cmst_search Boost::headers PRIVATE cmst_heuristic)
