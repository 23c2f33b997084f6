cmst_library(batch PUBLIC cmst_core PRIVATE cmst_checkpoint_file fmt::fmt)
