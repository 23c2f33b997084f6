#include "search/checkpoint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <boost/crc.hpp>
#include <cmath>

#include "model/random.hpp"
#include "model/survey.hpp"
#include "search/codec.hpp"

namespace cmst::search {
namespace {

constexpr std::string_view kMagic = "CMSTCKPT";
/// A search with a cutoff is saved in version 2, whose body ends with that number. So a program
/// that knows no cutoff refuses the file, and does not take its open prefixes for all that is left.
constexpr std::uint64_t kPlainVersion = 1;
constexpr std::uint64_t kCutoffVersion = 2;
/// In version 3, for a search with detours, it ends with a DetourRecord and then that one's length.
constexpr std::uint64_t kDetourVersion = 3;
constexpr std::size_t kVersionAt = 8;
constexpr std::size_t kLengthAt = 16;
constexpr std::size_t kBodyAt = 24;
constexpr std::size_t kWordSize = 8;

void append_word(std::string& bytes, std::uint64_t word) {
  for (std::size_t i = 0; i < kWordSize; ++i) bytes.push_back(static_cast<char>(word >> (8 * i)));
}

std::uint64_t word_at(std::string_view bytes, std::size_t place) {
  std::uint64_t word = 0;
  for (std::size_t i = 0; i < kWordSize; ++i) {
    word |= std::uint64_t{static_cast<unsigned char>(bytes[place + i])} << (8 * i);
  }
  return word;
}

/// CRC-64/XZ.
std::uint64_t checksum(std::string_view bytes) {
  boost::crc_optimal<64, 0x42f0e1eba9ea3693U, ~std::uint64_t{0}, ~std::uint64_t{0}, true, true> crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

Checkpoint decode_body(std::string_view body, std::uint64_t version) {
  if (version == kPlainVersion) return decode<Checkpoint>(body);
  const auto take_end = [&body](std::uint64_t size) {
    if (body.size() < size) throw std::runtime_error("it is cut short");
    const std::string_view end = body.substr(body.size() - size);
    body.remove_suffix(size);
    return end;
  };
  const std::uint64_t last = word_at(take_end(kWordSize), 0);
  DetourRecord record = version == kCutoffVersion ? DetourRecord{static_cast<Cost>(last), {}, {}}
                                                  : decode<DetourRecord>(take_end(last));
  auto checkpoint = decode<Checkpoint>(body);
  checkpoint.state.cutoff = record.cutoff;
  checkpoint.state.incumbent.detours = std::move(record.detours);
  checkpoint.state.relaxed = std::move(record.relaxed);
  return checkpoint;
}

/// Whether the numbers are ones that a search could have written, so that none can overflow later.
bool plausible(const Checkpoint& checkpoint) {
  const auto is_cost = [](Cost cost) { return (cost >= 0 && cost <= kMaxSum) || cost == kNoTree; };
  const auto is_time = [](double seconds) { return seconds >= 0 && std::isfinite(seconds); };
  const auto& [identity, state] = checkpoint;
  const Cost best = state.incumbent.cost;
  const bool settled = state.open.empty() && state.bound == state.relaxed.cost;
  return identity.cost_decimals >= 0 && identity.cost_decimals <= 30 && is_cost(best) &&
         is_cost(state.bound) && state.bound <= best && is_cost(state.cutoff) &&
         (settled || state.open.empty() == state.conclusion().has_value()) &&
         is_cost(state.relaxed.cost) && state.bound <= state.relaxed.cost && state.nodes >= 0 &&
         state.nodes <= kMaxSum && is_time(state.seconds) &&
         std::ranges::all_of(state.open,
                             [](const Prefix& p) { return p.share >= 0 && p.share <= 2; }) &&
         std::ranges::all_of(state.history, [&](const Milestone& m) {
           return is_time(m.seconds) && is_cost(m.bound) && is_cost(m.cost);
         });
}

// With `by_survey`, the problem's survey stands for the costs and lengths that it would give.
std::uint64_t hash_of(const Problem& problem, bool by_survey) {
  std::uint64_t hash = 0;
  const auto mix = [&hash](std::int64_t number) {
    hash = Random(hash ^ static_cast<std::uint64_t>(number)).next();
  };
  const Survey* const survey = problem.survey().get();
  std::vector<RuleCode> codes = by_survey ? survey->code() : std::vector<RuleCode>();
  for (const RulePtr& rule : problem.rules()) codes.push_back(rule->code());
  if (!problem.plain()) mix(-problem.roots());
  for (const RuleCode& code : codes) {
    for (const char letter : code.name) mix(letter);
    mix(std::ssize(code.whole));
    for (const std::int64_t number : code.whole) mix(number);
    const bool lacks_lengths = survey != nullptr && !by_survey && code.name == "cables";
    for (Vertex v = 1; lacks_lengths && v < problem.size(); ++v) {
      for (Vertex u = 0; u < v; ++u)
        mix(std::bit_cast<std::int64_t>(std::max(0.0, survey->length(u, v))));
    }
    for (const double number : code.real) mix(std::bit_cast<std::int64_t>(number));
  }
  mix(problem.capacity());
  constexpr int kMostVerticesByPairs = 10'001;
  if (problem.size() <= kMostVerticesByPairs && !by_survey) {
    for (Vertex u = 1; u < problem.size(); ++u) {
      mix(problem.demand(u));
      for (Vertex v = 0; v < u; ++v) mix(problem.cost(u, v));
    }
    return hash;
  }
  for (const Load demand : problem.demands()) mix(demand);
  if (const geometry::Metric* sites = problem.sites()) {
    mix(static_cast<int>(sites->kind()));
    mix(std::bit_cast<std::int64_t>(problem.scale()));
    for (const auto [x, y] : sites->coordinates()) {
      for (const double coordinate : {x, y}) mix(std::bit_cast<std::int64_t>(coordinate));
    }
    return hash;
  }
  for (Vertex u = 0; u < problem.size(); ++u) {
    problem.for_each_edge(u, [&](Vertex v, Cost cost) {
      mix(std::int64_t{u} * problem.size() + v);
      mix(cost);
    });
  }
  return hash;
}

}  // namespace

std::uint64_t fingerprint(const Problem& problem) {
  constexpr int kMostSurveyedByPairs = 401;
  return hash_of(problem, problem.survey() && problem.size() > kMostSurveyedByPairs);
}

std::uint64_t fingerprint_by_pairs(const Problem& problem) { return hash_of(problem, false); }

bool has_fingerprint(const Problem& problem, std::uint64_t saved) {
  // Those versions took no more vertices with a survey.
  constexpr int kMostEverByPairs = 5'001;
  return saved == fingerprint(problem) || (problem.survey() && problem.size() <= kMostEverByPairs &&
                                           saved == fingerprint_by_pairs(problem));
}

std::string difference(const Identity& saved, const Identity& asked) {
  if (saved.vertices != asked.vertices) {
    return fmt::format("another instance: {} with {} vertices, not {} with {}", saved.instance,
                       saved.vertices, asked.instance, asked.vertices);
  }
  for (const Identity::Option& option : saved.options) {
    const auto other = std::ranges::find(asked.options, option.name, &Identity::Option::name);
    if (other != asked.options.end() && other->value != option.value) {
      return fmt::format("a search with {} {}, not {}", option.name, option.value, other->value);
    }
  }
  if (saved.fingerprint != asked.fingerprint) {
    return fmt::format(
        "another instance: the costs, demands, roots or rules of its {} differ from this {}",
        saved.instance, asked.instance);
  }
  return {};
}

std::string checkpoint_bytes(const Checkpoint& checkpoint) {
  const State& state = checkpoint.state;
  std::string body = encode(checkpoint);
  std::uint64_t version = kPlainVersion;
  if (state.relaxed.exists() || !state.incumbent.detours.empty()) {
    version = kDetourVersion;
    const std::string record =
        encode(DetourRecord{state.cutoff, state.incumbent.detours, state.relaxed});
    append_word(body += record, record.size());
  } else if (state.cutoff != kNoTree) {
    version = kCutoffVersion;
    append_word(body, state.cutoff);
  }
  std::string bytes(kMagic);
  append_word(bytes, version);
  append_word(bytes, body.size());
  bytes += body;
  append_word(bytes, checksum(bytes));
  return bytes;
}

// The checksum covers the header too, so a damaged version number is not taken for a newer one.
Checkpoint parse_checkpoint(std::string_view bytes) {
  if (!kMagic.starts_with(bytes.substr(0, kMagic.size()))) {
    throw DamagedCheckpoint("it does not begin like a cmst checkpoint");
  }
  if (bytes.size() < kBodyAt + kWordSize) {
    throw DamagedCheckpoint(bytes.empty() ? "it is empty" : "it is cut short");
  }
  const std::size_t checksum_at = bytes.size() - kWordSize;
  const std::string_view body = bytes.substr(kBodyAt, checksum_at - kBodyAt);
  if (const std::uint64_t length = word_at(bytes, kLengthAt); length != body.size()) {
    throw DamagedCheckpoint(
        fmt::format("it holds {} bytes of data where its header says {}", body.size(), length));
  }
  if (word_at(bytes, checksum_at) != checksum(bytes.substr(0, checksum_at))) {
    throw DamagedCheckpoint("its checksum is wrong");
  }
  const std::uint64_t version = word_at(bytes, kVersionAt);
  if (version < kPlainVersion || version > kDetourVersion) {
    throw InputError(
        fmt::format("it has format version {} and needs a newer version of cmst; this one reads up "
                    "to version {}",
                    version, kDetourVersion));
  }
  Checkpoint checkpoint;
  try {
    checkpoint = decode_body(body, version);
  } catch (const std::runtime_error& error) {
    throw DamagedCheckpoint(error.what());
  }
  if (!plausible(checkpoint)) throw DamagedCheckpoint("its numbers contradict each other");
  return checkpoint;
}

}  // namespace cmst::search
