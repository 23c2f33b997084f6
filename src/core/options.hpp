#pragma once

// The option table declares each option once. From it come the command's parser, its --help, its
// completion and its man page, Python's keywords, and the `settings` of a JSON result.

#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "io/read/base/options.hpp"

namespace cmst::core {

struct Specification;

/// Each is one bit, so that `|` makes a set of them.
enum Command : unsigned {
  kSolve = 1,
  kInspect = 2,
  kVerify = 4,
  kStatus = 8,
  kGenerate = 16,
  /// The `read` of Python and of the library, which takes the options of the instance and its
  /// rules.
  kRead = 32,
  kBatch = 256,
  kExport = 128,
};

/// The values that an option takes.
struct Type {
  enum class Kind {
    kSwitch,
    kText,
    kFile,
    kChoice,
    kWhole,
    kAmount,
    kCount,
    kBytes,
    kDuration,
    kPercent
  };

  Kind kind = Kind::kSwitch;
  /// What the help calls the value, such as FILE.
  std::string_view placeholder = {};
  /// Words with spaces between: all that a kChoice accepts, or suggestions for another kind.
  std::string_view choices = {};
  /// The range of a kWhole.
  std::uint64_t least = 0;
  std::uint64_t most = std::numeric_limits<std::int64_t>::max();
  /// Whether each use of the option adds a value. Otherwise the last use counts.
  bool repeats = false;
};

/// A value that has been checked against its type. Only the text is set for all kinds.
struct Value {
  /// As it was given; a choice is in lower case.
  std::string text;
  bool on = false;
  /// A whole number, bytes, or the position of a choice among the choices.
  std::uint64_t whole = 0;
  /// An amount, a count, seconds for a duration, or a fraction for a percentage.
  double real = 0;
  /// An amount, exactly.
  io::Decimal amount = {};
};

struct Option {
  using Store = void (*)(Specification&, const Value&);

  /// The option's identity: `max-degree` is the flag --max-degree and the keyword max_degree.
  std::string_view name;
  Type type;
  std::string_view help;
  /// Where the value goes: into the specification, or into a rule that the problem then gets.
  std::variant<Store, io::RuleMaker> destination;
  /// The value of an option that is not given; empty if there is none.
  std::string_view preset = {};
  /// The command's short flag, or 0.
  char letter = 0;
  /// The one algorithm that the option selects and applies to; empty if it is not bound to one.
  std::string_view algorithm = {};
};

/// Options that the help shows under one heading, and that the same commands take.
struct Section {
  /// What a run keeps of them. A checkpoint keeps those that describe the instance, so that
  /// `status` can read it again. A JSON result lists those that steer the search as its `settings`.
  enum class Subject { kInstance, kSearch, kOther };

  std::string_view title;
  unsigned commands;
  Subject subject;
  std::vector<Option> options;
};

const std::vector<Section>& option_table();

/// The options that any of these commands takes, in the table's order.
std::vector<const Option*> options_of(unsigned commands);

/// The option's help with its default, and with a word if it may be repeated.
std::string full_help(const Option& option);

/// Throws InputError, which names the option and says what it takes.
Value parse_value(const Option& option, const std::string& text);

}  // namespace cmst::core
