// Every option of every command. An entry has a name, a type, a help text, the place where its
// value goes, and perhaps a default and a short flag.
//
// Rules are attached in the order of this table, and checkpoints depend on that order: add a new
// rule at the end of its section.

#include <algorithm>

#include "core/options.hpp"
#include "core/specification.hpp"
#include "io/dataset.hpp"
#include "io/read/base/apply_rules.hpp"
#include "io/text/amount.hpp"
#include "io/text/text.hpp"
#include "rules/rules.hpp"

namespace cmst::core {
namespace {

using Kind = Type::Kind;
using S = Specification&;
using V = const Value&;

constexpr Type kSwitch = {Kind::kSwitch};
constexpr Type kFile = {Kind::kFile, "FILE"};
constexpr Type kDuration = {Kind::kDuration, "T"};

constexpr Type text(std::string_view placeholder, std::string_view suggestions = {}) {
  return {Kind::kText, placeholder, suggestions};
}

/// The choices stand in the order of the enumeration that they stand for.
constexpr Type choice(std::string_view placeholder, std::string_view choices) {
  return {Kind::kChoice, placeholder, choices};
}

constexpr Type whole(std::string_view placeholder, std::uint64_t least = 0,
                     std::uint64_t most = Type().most) {
  return {Kind::kWhole, placeholder, {}, least, most};
}

constexpr Type repeated(Type type) {
  type.repeats = true;
  return type;
}

/// Stores a whole number, or the enumerator of a choice.
template <class Field>
void put(Field& field, const Value& value) {
  field = static_cast<Field>(value.whole);
}

// clang-format off

std::vector<Option> instance_options() {
  return {
      {"capacity", text("N"), "The most demand that one subtree, which is all that hangs on one edge at a root, may hold",
       [](S s, V v) { s.reading.capacity = v.text; }, "", 'Q'},
      {"root", repeated(text("ID")), "The label of a root, in place of the file's own",
       [](S s, V v) { s.reading.roots.push_back(v.text); }},
      {"roots", kFile, "The roots are the sites of this second file, which may be in another coordinate system. FILE:LAYER names a layer of a GeoPackage",
       [](S s, V v) { s.reading.roots_file = v.text; }},
      {"demands", kFile, "A table with rows of label,demand",
       [](S s, V v) { s.reading.demands = v.text; }},
      {"name", text("NAME"), "The instance to take from a file that holds several, or the layout to take from a windIO farm",
       [](S s, V v) { s.reading.name = v.text; }},
      {"decimals", whole("N", 0, io::kMaxDecimals), "Round each edge's cost to N decimals",
       [](S s, V v) { put(s.reading.decimals.emplace(), v); }},
      {"strict", kSwitch, "Refuse a file where the reader would have to guess, and name the option that settles it",
       [](S s, V v) { s.reading.strict = v.on; }},
      {"format", text("NAME", "sites edges matrix orlib tsplib solomon steinlib dimacs geojson kml windio optiwindnet csv xlsx"),
       "The file's format, if its content does not show it: sites, edges, matrix, orlib, tsplib, solomon, steinlib, "
       "dimacs, geojson, kml, windio or optiwindnet; csv or xlsx for any table",
       [](S s, V v) { s.reading.format = io::lower(v.text); }},
      {"columns", text("ROLE=NAME,..."),
       "Which column of a table has which role, by its header or its number from 1, as in x=East,y=North. The roles "
       "are label, x, y, lat, lon, demand, type, from, to, cost, active, max_feeders, max_load and opening_cost",
       [](S s, V v) { s.reading.columns = v.text; }},
      {"sheet", text("NAME"), "The sheet to take from a workbook, by its name or its number from 1",
       [](S s, V v) { s.reading.sheet = v.text; }},
      {"layer", text("NAME"), "The layer of a GeoPackage that holds the sites",
       [](S s, V v) { s.reading.layer = v.text; }},
      {"crs", text("CODE"), "The coordinate system of x and y, such as EPSG:25832",
       [](S s, V v) { s.reading.crs = v.text; }},
      {"no-edge", text("VALUE", "none"), "The entry that stands for a missing edge, such as 0 or -1; none says that zeros are real costs",
       [](S s, V v) { s.reading.no_edge = v.text; }},
      {"symmetrize", choice("RULE", "min max"), "Where an edge has a different cost in each direction, take the min or the max",
       [](S s, V v) { using enum io::ReadOptions::Symmetrize; s.reading.symmetrize = v.text == "min" ? kMin : kMax; }},
      {"encoding", text("NAME"), "The code page of files that are not Unicode, if it is not windows-1252",
       [](S s, V v) { s.reading.encoding = v.text; }},
      {"decimal-mark", choice("MARK", "point comma"), "Whether a table's decimal mark is a point or a comma, where numbers such as 1,234 leave it open",
       [](S s, V v) { using enum io::DecimalMark; s.reading.decimal_mark = v.text == "point" ? kPoint : kComma; }},
  };
}

std::vector<Option> rule_options() {
  return {
      {"max-feeders", text("N", "min"),
       "At most N feeders, which are the edges at a root, at each root. min limits the feeders of all roots together "
       "to the total demand divided by the capacity, rounded up",
       [](S s, V v) { s.reading.rules.max_feeders = v.text; }},
      {"cables", kFile,
       "A table of cable types with rows of capacity,price. An edge then costs its length times the price of the "
       "cheapest type that carries its load. none ignores the cables of a windIO file",
       [](S s, V v) { s.reading.rules.cables = v.text; }},
      {"rated-power", {Kind::kAmount, "MW"},
       "A demand of 1 is so many megawatts. The cables may then be a datasheet, with columns such as "
       "Cable,Voltage (kV),Rating (A),R (ohm/km),Price (EUR/m)",
       [](S s, V v) { s.reading.rules.rated_power = v.real; }},
      {"power-factor", {Kind::kAmount, "F"}, "The power factor for cables that are rated in amperes or MVA, if it is not 1",
       [](S s, V v) { s.reading.rules.power_factor = v.real; }},
      {"loss-price", {Kind::kAmount, "P"}, "Each kilowatt that a datasheet's cables lose at full power costs P",
       [](S s, V v) { s.reading.rules.loss_price = v.real; }},
      {"no-crossings", kSwitch, "No edges cross each other",
       [](S s, V v) { s.reading.rules.no_crossings = v.on; }},
      {"zones", kFile,
       "A border that edges stay within and obstacles that they go around, as rows of zone,kind,x,y or as "
       "polygons of GeoJSON, KML, a shapefile or a GeoPackage. "
       "none ignores the zones of a windIO file",
       [](S s, V v) { s.reading.rules.zones = v.text; }},
      {"detours", kSwitch, "Let edges bend around other edges and sites, to keep the rules on crossings and clearance",
       [](S s, V v) { s.reading.rules.detours = v.on; }},
      {"clearance", text("D"), "No edge passes closer than D to a site other than its ends",
       [](S s, V v) { s.reading.rules.clearance = v.text; }},
      {"max-degree", whole("K", 1), "At most K edges meet at a terminal; 2 gives strings without branches",
       [](const io::Dataset&, io::Decimal k) { return rules::max_degree(static_cast<int>(std::min<double>(k.value(), kMaxVertices))); }},
      {"feeder-cost", {Kind::kAmount, "C"}, "Each edge at a root costs C more, as for its switchgear",
       [](S s, V v) { s.reading.rules.feeder_cost = io::without_noise(v.amount); }},
      {"extra-length", {Kind::kAmount, "L"}, "Each edge is priced as if it were L longer, as for its way up into the turbines",
       [](S s, V v) { s.reading.rules.extra_length = io::without_noise(v.amount); }},
      {"opening-cost", {Kind::kAmount, "C"}, "A root that has a feeder costs C, unless the column opening_cost gives it a cost of its own",
       [](S s, V v) { s.reading.rules.opening_cost = io::without_noise(v.amount); }},
      {"max-roots", whole("K", 1), "At most K roots have a feeder",
       io::make_max_roots},
      {"links", kFile,
       "Links to keep or to forbid, as rows of from,to,rule. A kept link may have its own capacity and cost. If FILE "
       "is a result, all its edges are kept",
       [](S s, V v) { s.reading.rules.links = v.text; }},
      {"max-length", {Kind::kAmount, "L"}, "No link between two terminals is longer than L, unless it is kept",
       [](S s, V v) { s.reading.rules.max_length = io::without_noise(v.amount); }},
      {"max-feeder-length", {Kind::kAmount, "L"}, "No edge at a root is longer than L",
       [](S s, V v) { s.reading.rules.max_feeder_length = io::without_noise(v.amount); }},
      {"min-feeder-load", {Kind::kAmount, "L"}, "Each subtree carries a load of at least L",
       io::make_min_feeder_load},
      {"balanced", kSwitch, "For equal demands: the fewest feeders, whose numbers of terminals differ by at most one",
       io::make_balanced},
      {"rings", kSwitch, "Each subtree is a string whose last terminal is joined back to the same root. The capacity limits a ring's whole demand",
       [](const io::Dataset&, io::Decimal) { return rules::rings(); }},
      {"junctions", choice("WHICH", "zero unlisted"),
       "In a list of edges, the vertices of demand zero, or those without a stated demand, need not be served. A cable "
       "between two sites takes their shortest path through the network",
       [](S s, V v) { using enum io::RuleOptions::Junctions; s.reading.rules.junctions = v.text == "zero" ? kZero : kUnlisted; }},
  };
}

std::vector<Option> search_options() {
  constexpr std::uint64_t kMostThreads = 4096;
  return {
      {"algorithm", choice("NAME", "auto partition cut price heuristic"),
       "cut is branch-and-cut, price is branch-cut-and-price, and auto chooses between them. partition is the "
       "branch-and-bound of Han et al., and heuristic seeks good trees without a proof",
       [](S s, V v) { put(s.engine.algorithm, v); }, "auto"},
      {"initial", {Kind::kFile, "TREE"}, "Start from this tree: a result, a checkpoint or a list of edges",
       [](S s, V v) { s.initial = v.text; }},
      {"seed", whole("N"), "The random seed",
       [](S s, V v) { put(s.engine.seed, v); }, "1"},
      {"threads", whole("N", 1, kMostThreads),
       "Search on N threads in each process (default: the cores that it may use; under a launcher, SLURM_CPUS_PER_TASK or else 1)",
       [](S s, V v) { put(s.threads.emplace(), v); }},
      {"time-limit", kDuration, "Stop this run after so much wall-clock time, such as 90, 0.5s, 15m, 2h, 3d or 1-12:00:00",
       [](S s, V v) { s.limits.seconds = v.real; }},
      {"total-time", kDuration, "Stop once all runs of the checkpoint together have taken so much wall-clock time",
       [](S s, V v) { s.total_time = v.real; }},
      {"work-limit", {Kind::kCount, "W"},
       "Stop this run after so much counted work, such as 5e9 or 5G. A unit takes about a nanosecond on one core, and "
       "the same command stops at the same place",
       [](S s, V v) { s.limits.work = v.real; }},
      {"node-limit", whole("N"), "Stop this run after N branch-and-bound nodes",
       [](S s, V v) { put(s.limits.nodes, v); }},
      {"memory-limit", {Kind::kBytes, "SIZE"},
       "The most memory that a process may take, such as 500M or 4G (default: its part of what the cgroup, ulimit, "
       "SLURM or the machine allows)",
       [](S s, V v) { put(s.memory_limit.emplace(), v); }},
      {"gap", {Kind::kPercent, "PERCENT"}, "Stop once the lower bound is within so many percent of the best tree's cost",
       [](S s, V v) { s.limits.gap = v.real; }, "0"},
      {"target", {Kind::kAmount, "C"}, "Stop once a tree costs C or less",
       [](S s, V v) { s.target = v.amount; }},
      {"cutoff", {Kind::kAmount, "C"},
       "Seek only trees that cost less than C, such as a published cost. If there is none, the status is cutoff",
       [](S s, V v) { s.cutoff = v.amount; }},
      {"checkpoint", kFile, "Save the search to FILE, and resume from FILE if it exists",
       [](S s, V v) { s.checkpoint = v.text; }},
      {"checkpoint-every", kDuration, "The time between two saves of the checkpoint",
       [](S s, V v) { s.checkpoint_every = v.real; }, "60s"},
      {"certificate", kFile, "Write a proof of the result to FILE, which the program cmst-check verifies",
       [](S s, V v) { s.certificate = v.text; }},
  };
}

std::vector<Option> expert_options() {
  constexpr unsigned kMegabyteBits = 20;
  return {
      {"set", repeated(text("NAME=VALUE")),
       "Override a parameter of the search, or switch a technique off, as in enumeration=off. An unknown name gets "
       "a list of all. The names may change from one version to the next",
       [](S s, V v) { s.engine.parameters.set(v.text); }},
      {"penalty", choice("NAME", "none classic cycle exact"), "Use partition, with this penalty in its lower bound: none, classic, cycle or exact",
       [](S s, V v) { put(s.engine.penalty, v); }, "exact", 0, "partition"},
      {"no-central-arc-rule", kSwitch, "Use partition, without the central-arc rule",
       [](S s, V v) { s.engine.central_arc_rule = !v.on; }, "", 0, "partition"},
      {"node-memory", whole("MB", 0, 1'000'000'000), "The megabytes that the open nodes of cut and price may take on each rank, within the limit on memory (default: about a fifth of that)",
       [](S s, V v) { s.engine.node_memory_bytes = static_cast<std::int64_t>(v.whole << kMegabyteBits); }},
      {"debug-tree", {Kind::kFile, "TREE"}, "Make cut and price fail at the first deduction that contradicts this optimal tree",
       [](S s, V v) { s.debug_tree = v.text; }},
  };
}

std::vector<Option> generate_options() {
  return {
      {"family", choice("NAME", "tc te cm"), "tc has the root at the centre and te at a corner; cm has random costs and demands",
       [](S s, V v) { put(s.recipe.family, v); }, "te"},
      {"terminals", whole("N", 1, kMaxMatrixVertices - 1), "The number of vertices besides the root",
       [](S s, V v) { put(s.recipe.terminals, v); }, "40", 'n'},
      {"capacity", whole("N"), "The capacity that the file states (default: 10, or 400 for cm)",
       [](S s, V v) { put(s.recipe.capacity.emplace(), v); }, "", 'Q'},
      {"seed", whole("N", 0, UINT64_MAX), "The same seed gives the same instance",
       [](S s, V v) { put(s.recipe.seed, v); }, "1"},
      {"coordinates", kSwitch, "Write the points of tc or te, in TSPLIB's format, and not the matrix of their distances",
       [](S s, V v) { s.recipe.coordinates = v.on; }},
      {"output", kFile, "Write to FILE instead of standard output",
       [](S s, V v) { s.outputs = {v.text}; }, "", 'o'},
  };
}

std::vector<Option> batch_options() {
  // A batch keeps its arguments, to hand them on to its runs, and finds its own among them.
  constexpr Option::Store kLeftToBatch = [](S, V) {};
  constexpr std::uint64_t kMostProcesses = 1'000'000;
  return {
      {"output", {Kind::kFile, "TABLE"}, "The CSV file that gets a row for each run. For results.csv, the folder results.runs keeps each run's result, log and checkpoint",
       [](S s, V v) { s.outputs = {v.text}; }, "", 'o'},
      {"vary", repeated(text("NAME=A,B")), "Repeat each case for each of these values of an option, as in seed=1,2,3",
       kLeftToBatch},
      {"jobs", whole("N", 1, kMostProcesses), "Make N runs at a time (default: as many as the cores allow)",
       kLeftToBatch, "", 'j'},
      {"ranks", whole("N", 1, kMostProcesses), "Give each run N ranks, through mpirun",
       kLeftToBatch, "1"},
      {"data", {Kind::kFile, "FOLDER"}, "Paths in CASES start from this folder instead of that of CASES",
       kLeftToBatch},
      {"prepare", kSwitch, "Check the cases, write the table and print the names of the runs that are still to do, but make none",
       kLeftToBatch},
      {"run", text("NAME"), "Make only this run, with all ranks of the launcher. A task of a job array does that",
       kLeftToBatch},
  };
}

std::vector<Section> all_sections() {
  using enum Section::Subject;
  constexpr unsigned kSearching = kSolve | kBatch | kInspect;
  constexpr unsigned kReading = kSearching | kVerify | kStatus;
  return {
      {"Batch", kBatch, kOther, batch_options()},
      {"Instance", kReading | kRead | kExport, kInstance, instance_options()},
      {"Rules", kReading | kRead | kExport, kInstance, rule_options()},
      {"Search", kSearching, kSearch, search_options()},
      {"Search", kSearching, kOther, {
          {"alone", kSwitch, "Ignore the launcher, such as mpirun or srun, and search in this process alone",
           [](S s, V v) { s.alone = v.on; }}}},
      {"Search", kSolve, kOther, {
          {"dry-run", kSwitch, "Read the instance and check the options, the outputs and the checkpoint, but neither search nor write",
           [](S s, V v) { s.dry_run = v.on; }}}},
      {"Trees from other programs", kSearching | kVerify, kOther, {
          {"tree-format", choice("NAME", "edges parents groups"),
           "What the bare rows of vertices in a tree's file are, where several readings fit: edges, parents or groups",
           [](S s, V v) { s.tree.format = v.text; }}}},
      {"Trees from other programs", kVerify, kOther, {
          {"as-drawn", kSwitch, "Judge and price the cable types and routes that the tree's file states, not the cheapest ones",
           [](S s, V v) { s.tree.as_drawn = v.on; }}}},
      {"Output", kReading & ~kBatch, kOther, {
          {"output", repeated(kFile), "Write the tree to a file that ends in .json, .csv, .xlsx, .svg, .dot, .geojson, .yaml, .gpkg, .shp, .kml or .dxf",
           [](S s, V v) { s.outputs.push_back(v.text); }, "", 'o'},
          {"json", kSwitch, "Print JSON instead of text",
           [](S s, V v) { s.json = v.on; }}}},
      {"Output", kSearching, kOther, {
          {"quiet", kSwitch, "Print no progress",
           [](S s, V v) { s.quiet = v.on; }},
          {"stats", kSwitch, "Add the time, work and counts of each phase of the search to the summary and the JSON",
           [](S s, V v) { s.statistics = v.on; }}}},
      {"Output", kExport, kOther, {
          {"output", repeated(kFile), "Write the instance to a file that ends in .vrp, .lp or .mps",
           [](S s, V v) { s.outputs.push_back(v.text); }, "", 'o'}}},
      {"For experts", kSearching, kSearch, expert_options()},
      {"Options", kGenerate, kOther, generate_options()},
  };
}

// clang-format on

}  // namespace

const std::vector<Section>& option_table() {
  static const std::vector<Section> table = all_sections();
  return table;
}

}  // namespace cmst::core
