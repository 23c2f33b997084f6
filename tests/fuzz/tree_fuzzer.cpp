// The files that go with an instance. Any bytes are refused with an InputError, or are a tree that
// is valid or has a violation, or are a set of demands.

#include <cstdint>
#include <stdexcept>

#include "io/read/base/build.hpp"
#include "io/read/matrix/matrix_reader.hpp"
#include "io/read/read_dataset.hpp"
#include "io/read/tables/table_readers.hpp"
#include "io/read_tree/read_tree.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

constexpr const char* kMatrix =
    ",Hub,Århus,B,C\nHub,0,10.5,12,9\nÅrhus,10.5,0,3,9\nB,12,3,0,4\nC,9,9,4,0";

void read_as_tree(const std::string& bytes, const ReadOptions& options) {
  static const Dataset dataset = parse_dataset("matrix", kMatrix, options);
  const CheckedTree checked = parse_tree("input", bytes, dataset);
  if (checked.valid() != check_tree(dataset.problem, checked.tree.parent).valid()) {
    throw std::logic_error("the verdict on a tree is wrong");
  }
}

void read_as_demands(const std::string& bytes, const ReadOptions& options) {
  const Source instance("matrix", Bytes(kMatrix));
  RawInstance raw = kMatrixReader.read(instance, options);
  const Source demands("input", Bytes(bytes));
  read_demands(demands, options, raw);
  build(instance, std::move(raw), options);
}

}  // namespace
}  // namespace cmst::io

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  cmst::io::ReadOptions options;
  options.capacity = "2";
  for (const auto read : {cmst::io::read_as_tree, cmst::io::read_as_demands}) {
    try {
      read(std::string(data, data + size), options);
    } catch (const cmst::InputError&) {
      continue;
    }
  }
  return 0;
}
