// cmst._native: the command's option parser, readers, search and writers, for python/cmst to call.
// That package has checked the arrays' shapes and the vertices' numbers.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <atomic>
#include <map>
#include <system_error>

#include "cli/solve_dataset.hpp"
#include "heuristic/starting_tree.hpp"
#include "io/describe.hpp"
#include "io/read/values.hpp"
#include "io/read_tree/read_tree.hpp"
#include "io/text/text.hpp"
#include "io/write/write_report.hpp"
#include "model/errors.hpp"

namespace nb = nanobind;

namespace cmst::python {
namespace {

using DatasetPtr = std::shared_ptr<io::Dataset>;
using Pairs = std::vector<std::array<double, 2>>;
template <class Number>
using Array = nb::ndarray<const Number, nb::c_contig, nb::device::cpu>;

template <class Number>
std::span<const Number> span_of(const Array<Number>& array) {
  return {array.data(), array.size()};
}

std::string string_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

// Paths, and so the messages that name them, need not be UTF-8.
nb::object text_of(std::string_view text) {
  return nb::steal(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

std::vector<io::Point> points_of(const Pairs& pairs) {
  std::vector<io::Point> points;
  for (const auto& [x, y] : pairs) points.push_back({x, y});
  return points;
}

/// Calls Python from a search that runs without the GIL. The first exception, which may be a signal
/// handler's, stops the search, and is kept until its result is safe.
class Caller {
 public:
  explicit Caller(bool main_thread) : main_thread_(main_thread) {}

  /// A function that returns True stops the search too.
  template <class Call>
  void call(const Call& function) {
    const nb::gil_scoped_acquire gil;
    try {
      if (function().ptr() == Py_True) stop_ = true;
    } catch (const nb::python_error& error) {
      if (!error_.is_valid()) error_ = nb::borrow(error.value());
      stop_ = true;
    }
  }

  bool should_stop() {
    // To take the GIL from a busy thread takes 5 ms.
    constexpr double kSignalSeconds = 0.05;
    if (main_thread_ && !stop_ && since_signals_.seconds() >= kSignalSeconds) {
      call([] {
        if (PyErr_CheckSignals() != 0) throw nb::python_error();
        return nb::none();
      });
      since_signals_ = {};
    }
    return stop_;
  }

  bool stopping() const { return stop_; }
  nb::object error() const { return error_.is_valid() ? error_ : nb::none(); }

 private:
  bool main_thread_;
  Stopwatch since_signals_;
  std::atomic<bool> stop_ = false;
  nb::object error_;
};

/// One command line of `cmst solve`, with values in the place of its files.
class Job {
 public:
  Job(const std::vector<nb::bytes>& arguments, bool needs_capacity) {
    std::vector<const char*> words = {"solve"};
    for (const nb::bytes& argument : arguments) words.push_back(argument.c_str());
    std::optional<cli::SolveOptions> parsed =
        cli::solve_options(static_cast<int>(words.size()), words.data());
    if (!parsed) throw InputError("there is nothing to solve");
    options_ = std::move(*parsed);
    options_.reading.rules.from_file = !cli::predates_rules(options_.checkpoint);
    options_.reading.needs_capacity = needs_capacity;
  }

  void set_demands(const std::string& table) {
    options_.reading.demands = "demands";
    options_.reading.demands_text = table;
  }

  void add_cable(const std::string& name, const std::string& capacity, const std::string& price) {
    std::vector<io::StatedCable>& cables = options_.reading.rules.cable_list;
    const auto number = [&](const char* what, const std::string& text) {
      if (const std::optional<io::Decimal> value = io::parse_decimal(text)) return *value;
      throw InputError("cable " + std::to_string(cables.size() + 1) + ": the " + what + " " +
                       io::why_not_a_number(text));
    };
    cables.push_back({name, number("capacity", capacity), number("price", price)});
  }

  void add_zone(const std::string& name, bool border, const std::vector<Pairs>& rings) {
    using enum io::StatedZone::Kind;
    io::StatedZone zone{name, border ? kBorder : kObstacle, points_of(rings.at(0))};
    for (const Pairs& hole : std::span(rings).subspan(1)) zone.holes.push_back(points_of(hole));
    options_.reading.rules.zone_list.push_back(std::move(zone));
  }

  DatasetPtr read_file(const std::optional<nb::bytes>& content) {
    std::string bytes = content ? string_of(*content) : "";
    const nb::gil_scoped_release unlocked;
    return std::make_shared<io::Dataset>(
        content ? io::parse_dataset(options_.file, std::move(bytes), options_.reading)
                : io::read_dataset(options_.file, options_.reading));
  }

  DatasetPtr read_values(io::Values values, const std::optional<Array<double>>& points,
                         const std::optional<Array<double>>& floats,
                         const std::optional<Array<std::int64_t>>& integers,
                         const std::optional<Array<std::int64_t>>& ends) const {
    values.name = options_.file;
    if (points) values.points = span_of(*points);
    if (floats) values.costs = span_of(*floats);
    if (integers) values.costs = span_of(*integers);
    if (ends) values.ends = span_of(*ends);
    const nb::gil_scoped_release unlocked;
    return std::make_shared<io::Dataset>(io::dataset_of(values, options_.reading));
  }

  void start_from(const io::Dataset& dataset, const std::string& edges) {
    initial_ = io::require_valid("initial", io::parse_tree("initial", edges, dataset));
  }

  void start_near(Parents parent) { near_ = std::move(parent); }

  /// The report, whether the checkpoint was saved, and the exception that stopped the search.
  std::tuple<io::Report, bool, nb::object> solve(const DatasetPtr& dataset, nb::handle tell,
                                                 nb::handle show, nb::handle watch,
                                                 bool main_thread) {
    Caller caller(main_thread);
    const auto to = [&caller](nb::handle function) {
      return [&caller, function](const std::string& text) {
        caller.call([&] { return function(text_of(text)); });
      };
    };
    const cli::Voice voice{.tell = to(tell), .show = to(show)};
    options_.quiet = show.is_none();
    Run run;
    run.clock = clock_;
    run.initial = initial_;
    run.interrupted = [&caller] { return caller.should_stop(); };
    if (!watch.is_none()) {
      run.on_standing = [&](const search::Standing& now) {
        if (caller.stopping()) return;
        const auto known = [](Cost cost) { return cost == kNoTree ? std::optional<Cost>() : cost; };
        const double gap = now.cost == kNoTree ? 0 : io::relative_gap(now.cost, now.open.bound);
        caller.call([&] {
          return watch(now.seconds, now.nodes, known(now.open.bound), known(now.cost), gap);
        });
      };
    }
    cli::Solved solved;
    {
      const nb::gil_scoped_release unlocked;
      if (!near_.empty()) mend(dataset->problem, run, voice);
      OtherRanks none(nullptr);
      solved = cli::solve_dataset(options_, dataset, std::move(run), voice, none);
    }
    return {std::move(solved.report), solved.saved, caller.error()};
  }

 private:
  void mend(const Problem& problem, Run& run, const cli::Voice& voice) const {
    if (const Verdict verdict = check_tree(problem, near_); verdict.valid()) {
      run.initial = {near_, verdict.cost};
      return;
    }
    if (find_obstacle(problem)) return;
    // The search keeps half of the time, in case this comes to nothing.
    run.initial = heuristic::mended_tree(heuristic::Landscape(problem), near_, [&] {
      return run.interrupted() || 2 * clock_.seconds() > options_.limits.seconds;
    });
    voice.tell(std::string("the earlier tree is not valid here, and ") +
               (run.initial.exists() ? "was mended" : "could not be mended"));
  }

  Stopwatch clock_;
  cli::SolveOptions options_;
  Tree initial_;
  Parents near_;
};

// None for a format that needs coordinates, if there are none.
nb::object render(const io::Dataset& dataset, const io::Report& report, const std::string& format) {
  const std::map<std::string, decltype(&io::to_json)> writers = {
      {"summary", io::to_summary}, {"json", io::to_json}, {"csv", io::to_csv},
      {"svg", io::to_svg},         {"dot", io::to_dot},   {"geojson", io::to_geojson},
      {"yaml", io::to_windio}};
  if ((format == "geojson" || format == "yaml") && dataset.points.empty()) return nb::none();
  return text_of(writers.at(format)(dataset, report));
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    PyErr_SetObject(PyExc_ValueError, text_of(io::printable(error.what())).ptr());
  } catch (const std::system_error& error) {
    PyErr_SetObject(PyExc_OSError,
                    nb::make_tuple(error.code().value(), text_of(error.what())).ptr());
  } catch (const std::exception& error) {
    if (!cli::is_usage_error(error)) throw;
    PyErr_SetObject(PyExc_ValueError, text_of(error.what()).ptr());
  }
}

void bind_dataset(nb::module_& module) {
  using io::Dataset;
  nb::class_<Dataset>(module, "Dataset")
      .def_ro("labels", &Dataset::labels)
      .def_ro("decimals", &Dataset::cost_decimals)
      .def_ro("rounded", &Dataset::rounded_by_default)
      .def_prop_ro("name", [](const Dataset& dataset) { return text_of(dataset.name); })
      .def_prop_ro("reading", [](const Dataset& dataset) { return text_of(dataset.reading); })
      .def_prop_ro("roots", [](const Dataset& dataset) { return dataset.problem.roots(); })
      .def_prop_ro("notices",
                   [](const Dataset& dataset) {
                     nb::list notices;
                     for (const std::string& notice : dataset.notices)
                       notices.append(text_of(notice));
                     return notices;
                   })
      .def_prop_ro("demands",
                   [](const Dataset& dataset) {
                     return std::tuple(dataset.problem.demands(), dataset.load_decimals);
                   })
      .def_prop_ro("points", [](const Dataset& dataset) {
        nb::list points;
        for (const auto& [x, y] : dataset.on_globe ? dataset.places : dataset.points)
          points.append(nb::make_tuple(x, y));
        return points;
      });
}

void bind(nb::module_& module) {
  // An interpreter need not free its objects as it ends, and a notebook's does not.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate);
  module.attr("version") = CMST_VERSION;
  bind_dataset(module);
  const nb::class_<io::Report> report(module, "Report");
  nb::class_<io::Values>(module, "Values")
      .def(nb::init<>())
      .def_rw("labels", &io::Values::labels)
      .def_rw("roots", &io::Values::roots)
      .def_rw("root_reason", &io::Values::root_reason)
      .def_rw("on_globe", &io::Values::on_globe)
      .def_rw("demands", &io::Values::demands)
      .def_rw("limits", &io::Values::limits)
      .def_rw("notices", &io::Values::notices);
  const auto maybe = nb::arg().none();
  nb::class_<Job>(module, "Job")
      .def(nb::init<const std::vector<nb::bytes>&, bool>())
      .def("set_demands", &Job::set_demands)
      .def("add_cable", &Job::add_cable)
      .def("add_zone", &Job::add_zone)
      .def("read_file", &Job::read_file, maybe)
      .def("read_values", &Job::read_values, nb::arg(), maybe, maybe, maybe, maybe)
      .def("start_from", &Job::start_from)
      .def("start_near", &Job::start_near)
      .def("solve", &Job::solve, nb::arg(), nb::arg(), maybe, maybe, nb::arg());
  module.def("render", render);
  module.def("load", [](const nb::bytes& path) {
    const std::string bytes = io::read_file(string_of(path));
    return nb::bytes(bytes.data(), bytes.size());
  });
  module.def("save", [](const nb::bytes& path, const io::Dataset& dataset, const io::Report& what) {
    io::check_report_path(string_of(path), dataset);
    io::write_report(string_of(path), dataset, what);
  });
  module.def("write", [](const nb::bytes& path, const std::string& text) {
    io::require_writable(string_of(path));
    io::write_atomically(string_of(path), text);
  });
}

}  // namespace
}  // namespace cmst::python

// NOLINTNEXTLINE(performance-unnecessary-value-param): the macro declares the parameter.
NB_MODULE(_native, module) { cmst::python::bind(module); }
