find_package(Boost REQUIRED)

cmst_library(search PUBLIC cmst_model PRIVATE cmst_rules Boost::headers fmt::fmt)
