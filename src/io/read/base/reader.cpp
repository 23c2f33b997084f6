#include "io/read/base/reader.hpp"

#include <fmt/format.h>

#include <exception>

#include "io/text/mention.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

void note_idle_options(const Reader& reader, const ReadOptions& options, RawInstance& raw) {
  const std::pair<std::string_view, bool> given[] = {
      {"columns", !options.columns.empty() && options.demands.empty()},
      {"decimal-mark", options.decimal_mark != DecimalMark::kUnknown && options.demands.empty()}};
  for (const auto& [option, is_given] : given) {
    if (!is_given || is_among(option, reader.options)) continue;
    raw.notices.push_back(fmt::format("{} has no effect on {}", mention(option), reader.title));
  }
}

}  // namespace

void leave_line(const Source& source, std::string_view line, std::vector<Leftover>& leftovers) {
  if (trim(line).empty() || leftovers.size() >= kMostLeftLines) return;
  leftovers.push_back({source.place_of(line.data()), std::string(trim(line)), {}});
}

Claimants::Claimants(const Source& source, const ReadOptions& options,
                     std::span<const Reader* const> all) {
  for (const Reader* reader : all) {
    if (reader->name != options.format) continue;
    claim = Claim::kCertain;
    readers = {reader};
  }
  for (const Reader* reader : all) {
    if (claim == Claim::kCertain) break;
    const Claim its = reader->claim(source, options);
    if (its > claim) readers.clear();
    claim = std::max(claim, its);
    if (its == claim && its != Claim::kNone) readers.push_back(reader);
  }
}

// A weaker claim is never tried, or a slip in a table of sites could let it pass as something else.
RawInstance Claimants::read(const Source& source, const ReadOptions& options) const {
  std::optional<RawInstance> found;
  const Reader* finder = nullptr;
  std::exception_ptr fault;
  std::exception_ptr misfit;
  for (const Reader* reader : readers) {
    try {
      found = reader->read(source, options);
    } catch (const Misfit&) {
      if (!misfit) misfit = std::current_exception();
      continue;
    } catch (const InputError&) {
      if (!fault) fault = std::current_exception();
      continue;
    }
    if (finder != nullptr) {
      source.fail(fmt::format("this reads both as {} and as {}; choose with {} or {}",
                              finder->title, reader->title, mention("format", finder->name),
                              mention("format", reader->name)));
    }
    finder = reader;
  }
  if (!found || finder == nullptr) {
    if (fault || misfit) std::rethrow_exception(fault ? fault : misfit);
    throw Misfit(source, nullptr, "this is in none of the known formats");
  }
  found->format = finder->title;
  note_idle_options(*finder, options, *found);
  return std::move(*found);
}

}  // namespace cmst::io
