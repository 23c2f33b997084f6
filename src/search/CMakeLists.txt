find_package(Boost REQUIRED COMPONENTS serialization)

cmst_library(search
  SOURCES checkpoint.cpp codec.cpp dispatcher.cpp ledger.cpp master.cpp worker.cpp
  PUBLIC cmst_model
  PRIVATE cmst_rules Boost::serialization fmt::fmt)
