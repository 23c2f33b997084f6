cmst_library(rules PUBLIC cmst_model)

# A fused multiply-add could round a cost differently from one machine to the next.
target_compile_options(cmst_rules PRIVATE -ffp-contract=off)
