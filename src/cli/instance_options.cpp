#include "cli/instance_options.hpp"

#include "io/text/decimal.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::cli {

void add_instance_options(cxxopts::Options& options) {
  const auto text = [] { return cxxopts::value<std::string>(); };
  auto add = options.add_options("Instance");
  add("format",
      "sites, edges, matrix, orlib, tsplib, solomon, steinlib, dimacs, geojson, kml or windio; "
      "csv or xlsx for any table (default: told from the content)",
      text(), "NAME");
  add("columns",
      "A table's columns, by header or by number from 1; the roles are label, x, y, lat, lon, "
      "demand, type, from, to, cost, active, max_feeders and max_load",
      text(), "ROLE=NAME,...");
  add("no-edge", "The cost that stands for no edge, such as 0 or -1; none if zeros are costs",
      text(), "VALUE");
  add("sheet", "The sheet to take from a workbook", text(), "NAME");
  add("name", "The instance to take from a bundle, or the layout from a windIO farm", text(),
      "NAME");
  add("Q,capacity", "The most demand that one subtree may hold", text(), "N");
  add("root", "The root's label, if it is not the format's own; repeat it for several roots",
      text(), "ID");
  add("demands", "A file with rows of label,demand", text(), "FILE");
  add("decimals", "Round costs to N decimals", text(), "N");
  add("symmetrize", "Which of two directions' costs counts: min or max", text(), "RULE");
  add("encoding", "The code page of files that are not Unicode (default: windows-1252)", text(),
      "NAME");
  add("decimal-mark", "For tables where 1,234 is ambiguous: point or comma", text(), "MARK");
  add("crs", "The coordinate system of x and y, such as EPSG:25832", text(), "CODE");
  add("strict", "Refuse a file where the reader would have to guess");
  auto rule = options.add_options("Rule");
  rule("max-feeders",
       "At most N edges at each root; min allows the fewest in all that can carry the demand",
       text(), "N");
  rule("max-degree", "At most K edges at a terminal; 2 gives strings", text(), "K");
  rule("cables",
       "Rows of capacity,price: an edge costs its length times the least price that carries its "
       "load; none ignores a windIO file's",
       text(), "FILE");
  rule("no-crossings", "No two edges cross");
  rule("zones",
       "A border and obstacles, as rows of zone,kind,x,y or as GeoJSON; none ignores a windIO "
       "file's",
       text(), "FILE");
  rule("clearance", "No edge passes closer than D to a third site", text(), "D");
}

io::ReadOptions instance_options(const cxxopts::ParseResult& parsed) {
  const auto text = [&parsed](const std::string& option) {
    if (parsed.count(option) == 0) return std::string();
    std::string value = parsed[option].as<std::string>();
    if (value.empty()) throw InputError("--" + option + " is empty");
    return value;
  };
  // Whether the option has the first of its two values.
  const auto is_first = [&text](const std::string& option, const char* first, const char* second) {
    const std::string value = io::lower(text(option));
    if (value != first && value != second) {
      throw InputError("--" + option + " is " + first + " or " + second + ", not " +
                       io::quote(value));
    }
    return value == first;
  };
  io::ReadOptions options;
  options.format = io::lower(text("format"));
  options.columns = text("columns");
  options.no_edge = text("no-edge");
  options.sheet = text("sheet");
  options.name = text("name");
  options.capacity = text("capacity");
  for (const cxxopts::KeyValue& argument : parsed.arguments()) {
    if (argument.key() != "root") continue;
    if (argument.value().empty()) throw InputError("--root is empty");
    options.roots.push_back(argument.value());
  }
  options.rules.max_feeders = text("max-feeders");
  options.rules.max_degree = text("max-degree");
  options.rules.cables = text("cables");
  options.rules.zones = text("zones");
  options.rules.no_crossings = parsed["no-crossings"].as<bool>();
  options.rules.clearance = text("clearance");
  options.crs = text("crs");
  options.strict = parsed["strict"].as<bool>();
  options.demands = text("demands");
  options.encoding = text("encoding");
  if (const std::string decimals = text("decimals"); !decimals.empty()) {
    const std::optional<std::int64_t> count = io::parse_count(decimals);
    if (!count || *count > io::kMaxDecimals) {
      throw InputError("--decimals is a whole number from 0 to 18, not " + io::quote(decimals));
    }
    options.decimals = static_cast<int>(*count);
  }
  if (parsed.count("symmetrize") > 0) {
    using enum io::ReadOptions::Symmetrize;
    options.symmetrize = is_first("symmetrize", "min", "max") ? kMin : kMax;
  }
  if (parsed.count("decimal-mark") > 0) {
    using enum io::DecimalMark;
    options.decimal_mark = is_first("decimal-mark", "point", "comma") ? kPoint : kComma;
  }
  return options;
}

}  // namespace cmst::cli
