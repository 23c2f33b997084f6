include(engines.cmake)

cmst_library(solve
  SOURCES ranks.cpp run.cpp settings.cpp worker_thread.cpp
  PUBLIC cmst_search Threads::Threads cmst_engines
  PRIVATE cmst_heuristic cmst_lp)

cmst_library(checkpoint_file
  SOURCES checkpoint_file.cpp checkpoint_lock.cpp
  PUBLIC cmst_search Threads::Threads
  PRIVATE cmst_io fmt::fmt)
