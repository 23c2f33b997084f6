cmst_library(geometry)

# A fused multiply-add could round a distance differently from one machine to the next.
target_compile_options(cmst_geometry PRIVATE -ffp-contract=off -fno-math-errno)
