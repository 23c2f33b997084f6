cmst_library(proof PUBLIC cmst_search PRIVATE fmt::fmt)
