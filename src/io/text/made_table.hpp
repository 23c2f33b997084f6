#pragma once

#include "io/text/source.hpp"

namespace cmst::io {

struct MadeTable : GridBuilder {
  MadeTable(std::string path, const Origin& origin)
      : GridBuilder(std::move(path), origin.part, origin.unit, origin.typed) {}
};

}  // namespace cmst::io
