// cmst._native: converts between Python's values and the core's, for python/cmst to call.
// That package has checked the arrays' shapes and the vertices' numbers.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <system_error>

#include "core/export.hpp"
#include "core/generate.hpp"
#include "core/inspect.hpp"
#include "core/solver.hpp"
#include "core/status.hpp"
#include "core/verify.hpp"
#include "gil.hpp"
#include "io/describe.hpp"
#include "io/gradient.hpp"
#include "io/read/held.hpp"
#include "io/read/values.hpp"
#include "io/read_tree/read_tree.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "io/write/map_view.hpp"
#include "io/write/schedule.hpp"
#include "io/write/verdict_writer.hpp"
#include "io/write/write_report.hpp"
#include "model/errors.hpp"
#include "values.hpp"

namespace nb = nanobind;

namespace cmst::python {
namespace {

using core::DatasetPtr;
using Keywords = std::vector<std::pair<std::string, nb::bytes>>;
/// The files of a run, as Python keeps and pickles them: each one's role, name and real path.
using FileList = std::vector<std::tuple<int, nb::bytes, nb::bytes>>;
template <class Number>
using Array = nb::ndarray<const Number, nb::c_contig, nb::device::cpu>;

template <class Number>
std::span<const Number> span_of(const Array<Number>& array) {
  return {array.data(), array.size()};
}

std::string string_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

nb::bytes bytes_of(std::string_view text) { return nb::bytes(text.data(), text.size()); }

// Paths, and so the messages that name them, need not be UTF-8.
nb::object text_of(std::string_view text) {
  return nb::steal(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

nb::list texts_of(const std::vector<std::string>& texts) {
  nb::list list;
  for (const std::string& text : texts) list.append(text_of(text));
  return list;
}

/// Such as no_edge=0 or format="matrix".
std::string as_keyword(std::string_view option, std::string_view value) {
  std::string keyword(option);
  std::ranges::replace(keyword, '-', '_');
  const bool bare = value.empty() || io::parse_decimal(value);
  return keyword + (bare ? "=" + std::string(value) : "=\"" + std::string(value) + '"');
}

Notify append_to(nb::list& said) {
  return [&said](const std::string& text) { said.append(text_of(text)); };
}

core::Specification specify(unsigned commands, const Keywords& keywords) {
  core::Arguments arguments;
  for (const auto& [name, text] : keywords) arguments.emplace_back(name, string_of(text));
  return core::specify(commands, arguments);
}

/// Calls Python from a search that runs without the GIL. The first exception, which may be a signal
/// handler's, stops the search, and is kept in `error` until its result is safe.
class Callbacks {
 public:
  Callbacks(bool main_thread, nb::object& error) : main_thread_(main_thread), error_(error) {}

  /// A function that returns True stops the search too.
  template <class MakeArguments>
  void call(nb::handle function, const MakeArguments& make_arguments) {
    unlocked_.locked([&] {
      const nb::tuple arguments = make_arguments();
      const nb::object answer = nb::steal(
          unless_exiting([&] { return PyObject_CallObject(function.ptr(), arguments.ptr()); }));
      if (answer.ptr() == Py_True) stop_ = true;
      if (!answer.is_valid()) keep_error();
    });
  }

  Notify to(nb::handle function) {
    if (function.is_none()) return {};
    return [this, function](const std::string& text) {
      call(function, [&] { return nb::make_tuple(text_of(text)); });
    };
  }

  bool should_stop() {
    // To take the GIL from a busy thread takes 5 ms.
    constexpr double kSignalSeconds = 0.05;
    if (main_thread_ && !stop_ && since_signals_.seconds() >= kSignalSeconds) {
      unlocked_.locked([this] {
        if (PyErr_CheckSignals() != 0) keep_error();
      });
      since_signals_ = {};
    }
    return stop_;
  }

  bool stopping() const { return stop_; }

 private:
  void keep_error() {
    const nb::python_error raised;
    if (error_.is_none()) error_ = nb::borrow(raised.value());
    stop_ = true;
  }

  bool main_thread_;
  nb::object& error_;
  Stopwatch since_signals_;
  bool stop_ = false;
  Unlocked unlocked_;
};

/// The keywords of one call that takes an instance, with values in the place of its files.
class Job {
 public:
  Job(const nb::bytes& name, const Keywords& keywords, bool needs_capacity, const io::Held& held)
      : name_(string_of(name)), options_(specify(core::kSolve | core::kVerify, keywords)) {
    options_.reading.needs_capacity = needs_capacity;
    io::use_held(std::make_shared<io::Held>(held), options_.reading);
  }

  DatasetPtr read_file(const std::optional<nb::bytes>& content) {
    auto bytes = content ? std::optional(string_of(*content)) : std::nullopt;
    const Unlocked unlocked;
    return core::build(options_, name_, std::move(bytes));
  }

  DatasetPtr read_values(io::Values values, const std::optional<Array<double>>& points,
                         const std::optional<Array<double>>& floats,
                         const std::optional<Array<std::int64_t>>& integers,
                         const std::optional<Array<std::int64_t>>& ends) const {
    values.name = name_;
    if (points) values.points = span_of(*points);
    if (floats) values.costs = span_of(*floats);
    if (integers) values.costs = span_of(*integers);
    if (ends) values.ends = span_of(*ends);
    const Unlocked unlocked;
    return core::build(options_, values);
  }

  void start_from(const io::Dataset& dataset, const nb::bytes& content) {
    io::CheckedTree checked = io::parse_tree("initial", string_of(content), dataset, options_.tree);
    Tree tree = io::require_valid("initial", std::move(checked));
    caller_.initial = std::move(tree.parent);
    caller_.initial_detours = std::move(tree.detours);
  }

  void start_near(Parents parent) {
    caller_.initial = std::move(parent);
    caller_.mend_initial = true;
  }

  /// The result, and the exception that stopped the search.
  std::pair<core::Result, nb::object> solve(const DatasetPtr& dataset, nb::handle tell,
                                            nb::handle show, nb::handle watch,
                                            bool main_thread) const {
    std::pair<core::Result, nb::object> answer = {{}, nb::none()};
    Callbacks python(main_thread, answer.second);
    core::Caller caller = caller_;
    caller.tell = python.to(tell);
    caller.show = python.to(show);
    caller.interrupted = [&python] { return python.should_stop(); };
    caller.on_standing = [&](const search::Standing& now) {
      if (watch.is_none() || python.stopping()) return;
      const auto known = [](Cost cost) { return cost == kNoTree ? std::optional<Cost>() : cost; };
      const double gap = now.cost == kNoTree ? 0 : io::relative_gap(now.cost, now.open.bound);
      python.call(watch, [&] {
        return nb::make_tuple(now.seconds, now.nodes, known(now.open.bound), known(now.cost), gap);
      });
    };
    answer.first = core::solve(options_, dataset, caller);
    return answer;
  }

  /// The tree is a path, or a name with a file's content. Returns JSON and a summary.
  nb::tuple verify(const DatasetPtr& dataset, const nb::bytes& path,
                   const std::optional<nb::bytes>& content, nb::list said) const {
    const io::CheckedTree checked =
        content ? io::parse_tree(string_of(path), string_of(*content), *dataset, options_.tree)
                : core::check_tree_file(string_of(path), *dataset, options_.tree);
    core::write_checked_tree(options_, dataset, content ? "" : string_of(path), checked,
                             append_to(said));
    return nb::make_tuple(text_of(io::verdict_to_json(*dataset, checked)),
                          text_of(io::verdict_to_text(*dataset, checked)));
  }

  nb::tuple inspect(const DatasetPtr& dataset, nb::list said) const {
    return both_forms(core::inspect(options_, dataset, append_to(said)).facts);
  }

  nb::tuple status(const nb::bytes& checkpoint, const DatasetPtr& dataset, nb::list said) const {
    return both_forms(core::status(options_, string_of(checkpoint), dataset, append_to(said)));
  }

  void export_to(const io::Dataset& dataset) const {
    const Unlocked unlocked;
    core::export_instance(options_, dataset);
  }

 private:
  static nb::tuple both_forms(const core::Facts& facts) {
    return nb::make_tuple(text_of(to_json(facts)), text_of(to_text(facts)));
  }

  std::string name_;
  core::Specification options_;
  core::Caller caller_;
};

/// Each option of a command: its keyword, whether it is a switch, and whether it may be repeated.
nb::dict keywords_of(core::Command command) {
  nb::dict keywords;
  for (const core::Option* option : core::options_of(command)) {
    std::string keyword = as_keyword(option->name, "");
    keyword.pop_back();
    keywords[keyword.c_str()] =
        nb::make_tuple(option->type.kind == core::Type::Kind::kSwitch, option->type.repeats);
  }
  return keywords;
}

FileList list_files(const core::Result& result) {
  FileList list;
  for (const auto& [role, name, real_path] : result.files.files)
    list.emplace_back(static_cast<int>(role), bytes_of(name), bytes_of(real_path));
  return list;
}

/// Writes a result's document, unless that would harm one of the files of its run.
void save(const nb::bytes& path, const std::string& document, const FileList& list, bool has_tree,
          nb::list said) {
  core::RunFiles files;
  for (const auto& [role, name, real_path] : list)
    files.files.push_back(
        {static_cast<core::RunFiles::Role>(role), string_of(name), string_of(real_path)});
  const core::RunFiles::File output = files.add(core::RunFiles::Role::kOutput, string_of(path));
  io::require_writable(output.name);
  files.write(output, document, has_tree, append_to(said));
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    PyErr_SetObject(PyExc_ValueError, text_of(io::printable(error.what())).ptr());
  } catch (const std::system_error& error) {
    PyErr_SetObject(PyExc_OSError,
                    nb::make_tuple(error.code().value(), text_of(error.what())).ptr());
  }
}

/// Fills a square array with the scaled costs, and with -1 where there is no edge.
void fill_costs(const io::Dataset& dataset,
                const nb::ndarray<Cost, nb::ndim<2>, nb::device::cpu>& costs) {
  const Problem& problem = dataset.problem;
  for (Vertex u = 0; u < problem.size(); ++u) {
    for (Vertex v = 0; v < problem.size(); ++v)
      costs(u, v) = u == v ? 0 : problem.has_edge(u, v) ? problem.cost(u, v) : -1;
  }
}

void bind_dataset(nb::module_& module) {
  using io::Dataset;
  nb::class_<Dataset>(module, "Dataset")
      .def_ro("labels", &Dataset::labels)
      .def_ro("file_positions", &Dataset::file_positions)
      .def_ro("decimals", &Dataset::cost_decimals)
      .def_ro("rounded", &Dataset::rounded_by_default)
      .def_prop_ro("name", [](const Dataset& dataset) { return text_of(dataset.name); })
      .def_prop_ro("reading", [](const Dataset& dataset) { return text_of(dataset.reading); })
      .def_prop_ro("roots", [](const Dataset& dataset) { return dataset.problem.roots(); })
      .def_prop_ro("notices", [](const Dataset& dataset) { return texts_of(dataset.notices); })
      .def_prop_ro("capacity", [](const Dataset& dataset) { return dataset.problem.capacity(); })
      .def("fill_costs", fill_costs)
      .def_prop_ro("demands",
                   [](const Dataset& dataset) {
                     return std::tuple(dataset.problem.demands(), dataset.load_decimals);
                   })
      .def_prop_ro("points", [](const Dataset& dataset) {
        nb::list points;
        for (const auto& [x, y] : dataset.coordinates()) points.append(nb::make_tuple(x, y));
        return points;
      });
}

/// What data frames and the gradient are made of: the schedule's columns and rows, each row's
/// route, the system of those coordinates, that of the input, and the gradient in the dataset's
/// order.
nb::tuple plan_of(const core::Result& result) {
  const io::Dataset& dataset = *result.dataset;
  const std::vector<io::Branch> branches = io::outline(dataset.problem, result.report.tree);
  const io::Records schedule = io::cable_schedule(dataset, branches);
  const auto pairs_of = [](const std::vector<io::Point>& points) {
    nb::list pairs;
    for (const auto& [x, y] : points) pairs.append(nb::make_tuple(x, y));
    return pairs;
  };
  nb::list columns;
  for (const auto& [name, type, unit] : schedule.columns)
    columns.append(nb::make_tuple(name, type != io::Records::Column::Type::kText, text_of(unit)));
  nb::list rows;
  for (const std::vector<std::string>& row : schedule.rows) rows.append(texts_of(row));
  nb::list routes;
  for (const io::Branch& branch : branches)
    routes.append(pairs_of(dataset.route(branch.parent, branch.child)));
  return nb::make_tuple(columns, rows, routes, io::MapView(dataset, true).system().definition(),
                        dataset.crs.definition(), pairs_of(io::cost_gradient(dataset, branches)));
}

void bind_result(nb::module_& module) {
  nb::class_<core::Result>(module, "Result")
      .def_ro("saved", &core::Result::saved)
      .def_prop_ro("files", list_files)
      .def("write_outputs", [](const core::Result& result,
                               nb::list said) { write_outputs(result, append_to(said)); })
      .def("save",
           [](const core::Result& result, const nb::bytes& path, nb::list said) {
             core::RunFiles files = result.files;
             files.write(files.add_output(string_of(path), *result.dataset), *result.dataset,
                         result.report, append_to(said));
           })
      .def("plan", plan_of)
      .def("render", [](const core::Result& result, std::string_view format) {
        return io::can_render(format, *result.dataset)
                   ? text_of(io::render(format, *result.dataset, result.report))
                   : nb::none();
      });
  module.def("format_of", [](const nb::bytes& path) { return io::format_of(string_of(path)); });
  module.def("save", save);
}

void bind_commands(nb::module_& module) {
  nb::dict keywords;
  for (const auto& [name, command] : {std::pair{"read", core::kRead},
                                      {"solve", core::kSolve},
                                      {"inspect", core::kInspect},
                                      {"verify", core::kVerify},
                                      {"status", core::kStatus},
                                      {"export", core::kExport},
                                      {"generate", core::kGenerate}})
    keywords[name] = keywords_of(command);
  module.attr("keywords") = keywords;
  module.def("generate",
             [](const Keywords& given) { return core::generate(specify(core::kGenerate, given)); });
}

void bind(nb::module_& module) {
  // An interpreter need not free its objects as it ends, and a notebook's does not.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate);
  io::set_spelling(as_keyword);
  module.attr("version") = core::version();
  bind_dataset(module);
  bind_result(module);
  bind_commands(module);
  bind_values(module);
  const auto maybe = nb::arg().none();
  nb::class_<Job>(module, "Job")
      .def(nb::init<const nb::bytes&, const Keywords&, bool, const io::Held&>())
      .def("read_file", &Job::read_file, maybe)
      .def("read_values", &Job::read_values, nb::arg(), maybe, maybe, maybe, maybe)
      .def("start_from", &Job::start_from)
      .def("start_near", &Job::start_near)
      .def("solve", &Job::solve, nb::arg(), nb::arg(), maybe, maybe, nb::arg())
      .def("verify", &Job::verify, nb::arg(), nb::arg(), maybe, nb::arg())
      .def("export", &Job::export_to)
      .def("inspect", &Job::inspect)
      .def("status", &Job::status, nb::arg(), maybe, nb::arg());
  module.def("load",
             [](const nb::bytes& path) { return bytes_of(io::read_file(string_of(path))); });
}

}  // namespace
}  // namespace cmst::python

// NOLINTNEXTLINE(performance-unnecessary-value-param): the macro declares the parameter.
NB_MODULE(_native, module) { cmst::python::bind(module); }
