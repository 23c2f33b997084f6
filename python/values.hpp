#pragma once

#include <nanobind/nanobind.h>

namespace cmst::python {

/// Adds the classes Held, Values, CellType and ColumnName, and the functions on words and digits.
void bind_values(nanobind::module_& module);

}  // namespace cmst::python
