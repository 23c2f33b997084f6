#include "proof/records.hpp"

#include <stdexcept>

#include "search/archive.hpp"

namespace cmst::proof {

// A log beside a checkpoint holds these. A change to any of them is a new kVersion in log_file.cpp.
template <class Archive>
void fields(Archive& archive, Cut& x) {
  archive(x.key, x.text);
}
template <class Archive>
void fields(Archive& archive, Term& x) {
  archive(x.row, x.decision, x.dual);
}
template <class Archive>
void fields(Archive& archive, Step& x) {
  archive(x.prefix, x.bound, x.removes, x.method, x.plain_costs, x.shift, x.prizes, x.terms);
}

std::string encode(const Record& record) {
  search::Encoder out;
  out(record);
  return std::move(out.bytes);
}

Record take_record(std::string_view& bytes) {
  search::Decoder in(bytes);
  auto record = in.next<Record>();
  bytes = in.rest();
  return record;
}

std::string encode(const Preamble& preamble) {
  search::Encoder out;
  out(preamble.weight_limit, preamble.weights, preamble.unit, preamble.offsets);
  return std::move(out.bytes);
}

}  // namespace cmst::proof
