// Any bytes are refused with an InputError, or give an instance for which every writer works and
// whose results read back as the same tree.

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>

#include "io/describe.hpp"
#include "io/near_sites.hpp"
#include "io/read/read_dataset.hpp"
#include "io/read/rules/rule_readers.hpp"
#include "io/read_tree/read_tree.hpp"
#include "io/write/write_report.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

void write_and_read_back(const Dataset& dataset) {
  Report report;
  Parents star(dataset.problem.size(), kRoot);
  std::fill_n(star.begin(), dataset.problem.roots(), kNoVertex);
  const Verdict verdict = check_tree(dataset.problem, star);
  if (verdict.valid()) report.tree = {star, verdict.cost};
  note_near_sites(dataset, report.tree);
  if (const auto cause = find_infeasibility(dataset.problem)) describe(dataset, *cause);
  to_summary(dataset, report);
  to_dot(dataset, report);
  const std::string picture = to_svg(dataset, report);
  if (picture.find("x=\"nan") != std::string::npos ||
      picture.find("x=\"-nan") != std::string::npos) {
    throw std::logic_error("the picture has a vertex without a place");
  }
  if (!verdict.valid()) return;
  std::vector<std::string> results = {to_json(dataset, report), to_csv(dataset, report)};
  if (!dataset.points.empty())
    results.insert(results.end(), {to_geojson(dataset, report), to_windio(dataset, report)});
  for (const std::string& result : results) {
    if (parse_tree("result", result, dataset).tree != report.tree) {
      throw std::logic_error("a result does not read back:\n" + result);
    }
  }
}

// The same bytes as the cables or the zones of a small farm.
void read_as_rules(const std::string& bytes, decltype(read_cables) read) {
  ReadOptions options;
  Dataset dataset;
  try {
    RawInstance raw;
    read(Source("rules", Bytes(bytes)), options, raw);
    options.capacity = "2";
    options.rules.cable_list = raw.cables;
    options.rules.zone_list = raw.zones;
    dataset = parse_dataset("farm", "name,x,y\nS,0,0\nA,8,0\nB,8,6\n", options);
  } catch (const InputError&) {
    return;
  }
  write_and_read_back(dataset);
}

}  // namespace
}  // namespace cmst::io

// The length picks the options, so that plain sample files serve as seeds.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace cmst::io;
  ReadOptions options;
  if (size % 7 != 0) options.capacity = "7.5";
  if (size % 3 == 0) options.decimals = static_cast<int>(size % 19);
  if (size % 2 == 0) options.symmetrize = ReadOptions::Symmetrize::kMin;
  if (size % 5 < 2) options.name = size % 5 == 0 ? "cm3r1" : "tc2-1";
  if (size % 11 == 0) options.roots = {"2"};
  const char* const formats[] = {"sites", "edges", "matrix", "solomon", "windio"};
  if (size % 23 < 5) options.format = formats[size % 23];
  const char* const columns[] = {"label=1,x=2,y=3", "from=1,to=2,cost=3", "lat=2,lon=3", "type=2",
                                 "label=1"};
  if (size % 29 < 5) options.columns = columns[size % 29];
  if (size % 13 < 3) options.no_edge = size % 13 == 0 ? "0" : size % 13 == 1 ? "-1" : "none";
  if (size % 17 == 0) options.roots = {"2", "1"};
  if (size % 19 == 1) options.rules.max_feeders = "min";
  if (size % 19 == 2) options.rules.no_crossings = true;
  if (size % 19 == 3) options.rules.clearance = "0.5";
  if (size % 19 == 4) options.rules.cable_list = {{"", {1}, {25, -1}}, {"b", {9}, {4}}};
  for (const auto read : {read_cables, read_zones}) read_as_rules({data, data + size}, read);
  Dataset dataset;
  try {
    dataset = parse_dataset("/nonexistent/input", std::string(data, data + size), options);
  } catch (const cmst::InputError&) {
    return 0;
  }
  write_and_read_back(dataset);
  return 0;
}

// Without a PATH there is no GDAL, which is not ours to fuzz.
extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*words*/) { return unsetenv("PATH"); }
