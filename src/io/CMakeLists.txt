find_package(Boost 1.74 REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)

# A fused multiply-add could round a number differently from one machine to the next.
add_compile_options(-ffp-contract=off -fno-math-errno)
link_libraries(Boost::headers fmt::fmt)

cmst_library(io_text FOLDER text PUBLIC cmst_model)
cmst_library(io_dataset PUBLIC cmst_io_text cmst_geometry)
cmst_library(io_read FOLDER read PUBLIC cmst_io_dataset)
cmst_library(io_read_tree FOLDER read_tree PUBLIC cmst_io_dataset PRIVATE nlohmann_json::nlohmann_json)
cmst_library(io_draw FOLDER draw PUBLIC cmst_io_dataset)
cmst_library(io_write FOLDER write PUBLIC cmst_io_draw PRIVATE nlohmann_json::nlohmann_json)

add_library(cmst_io INTERFACE)
target_link_libraries(cmst_io INTERFACE cmst_io_read cmst_io_read_tree cmst_io_write)
