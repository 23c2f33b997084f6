cmst_library(engines SOURCES contracting_engine.cpp engines.cpp
             PUBLIC cmst_model PRIVATE cmst_partition cmst_lp)
