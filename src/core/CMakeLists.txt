cmst_library(core PUBLIC cmst_io cmst_solve
                  PRIVATE cmst_checkpoint_file cmst_heuristic cmst_lp cmst_rules fmt::fmt)
target_compile_definitions(cmst_core PRIVATE CMST_VERSION="${PROJECT_VERSION}")
