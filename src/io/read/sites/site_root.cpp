// Which sites of a table are the roots.

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "io/read/sites/site_rows.hpp"
#include "io/text/mention.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

using Kinds = std::map<std::string_view, std::vector<int>>;

// The sites of each value in a column.
Kinds kinds_in(const SiteRows& sites, int column) {
  Kinds kinds;
  for (int v = 0; v < sites.raw.size(); ++v) kinds[sites.rows[v][column]].push_back(v);
  return kinds;
}

std::vector<int> sites_called(const Kinds& kinds, RootWord word) {
  std::vector<int> found;
  for (const auto& [kind, members] : kinds) {
    if (root_word_in(kind) == word) found.insert(found.end(), members.begin(), members.end());
  }
  std::ranges::sort(found);
  return found;
}

// The sites that a column marks as roots: by a word such as "substation", or by a yes under one.
std::vector<int> marked_by(const SiteRows& sites, int column) {
  const ColumnName& name = sites.named.header()[column];
  const bool flags = name.rank(Role::kType) == kChosen ||
                     std::ranges::any_of(name.words, [](const std::string& word) {
                       return root_word_in(word) != RootWord::kNone;
                     });
  std::vector<int> marked;
  if (flags && sites.all_filled(column, [](std::string_view cell) {
        return truth_of(cell) >= 0 || lower(cell) == "x";
      })) {
    for (int v = 0; v < sites.raw.size(); ++v) {
      if (const std::string_view cell = sites.rows[v][column]; !cell.empty() && truth_of(cell) != 0)
        marked.push_back(v);
    }
    // Under "hub" or "source", several ones are as likely some other fact.
    if (marked.size() > 1 && root_word_in(name.text) != RootWord::kSure && !name.has_word("is"))
      marked.clear();
  } else if (!flags || name.fits(Role::kType)) {
    const Kinds kinds = kinds_in(sites, column);
    marked = sites_called(kinds, RootWord::kSure);
    if (marked.empty() && name.fits(Role::kType)) marked = sites_called(kinds, RootWord::kPossible);
    // Under another name the words must be bare, for "feeds OSS 2" is no substation, and neither is
    // a site that only names one.
    const auto bare = [&](int v) {
      const std::string_view cell = sites.rows[v][column];
      const bool refers =
          v == marked[0] && sites.raw.labels[v] != cell && contains(sites.raw.labels, cell);
      return std::ranges::none_of(cell, is_digit) && std::ranges::count(cell, ' ') < 2 && !refers;
    };
    if (!name.fits(Role::kType) &&
        (!std::ranges::all_of(marked, bare) || name.fits(Role::kTo) || name.fits(Role::kFrom) ||
         (marked.size() > 1 && kinds.size() > 3))) {
      marked.clear();
    }
  }
  // What most sites have is no mark, but perhaps the name of the substation that they belong to.
  const std::ptrdiff_t most = name.fits(Role::kType) ? sites.raw.size() - 1 : sites.raw.size() / 2;
  return std::ssize(marked) > most ? std::vector<int>() : marked;
}

// Says which of the sites that look like roots --root leaves out.
void note_passed_over(SiteRows& sites, std::vector<int> roots, std::string_view evidence) {
  RawInstance& raw = sites.raw;
  if (sites.options.roots.empty()) return;
  const bool single = roots.size() == 1;
  for (const int chosen : raw.chosen_roots(sites.named.table().source(), sites.options))
    std::erase(roots, chosen);
  if (roots.empty()) return;
  raw.notices.push_back(
      fmt::format("{} marks {} as {}, but {} makes {}", evidence, raw.quote_labels(roots),
                  single              ? "the root"
                  : roots.size() == 1 ? "a root"
                                      : "roots",
                  mention("root"), roots.size() == 1 ? "it a terminal" : "them terminals"));
}

void adopt_marked(SiteRows& sites, int column, const std::vector<int>& marked) {
  RawInstance& raw = sites.raw;
  const std::string title = sites.named.header().title(column);
  raw.roots = marked;
  raw.root_reason = "marked in " + title;
  sites.used.push_back(column);
  raw.name_column("type", title);
  note_passed_over(sites, marked, title);
  std::vector<std::string> others;
  for (const auto& [kind, members] : kinds_in(sites, column)) {
    if (!std::ranges::includes(marked, members)) others.emplace_back(kind);
  }
  if (others.size() > 1 && sites.named.header()[column].fits(Role::kType)) {
    raw.notices.push_back(fmt::format("the sites of each other kind in {} are terminals: {}", title,
                                      quote_all(others)));
  }
}

// The site whose kind no other has, if all the others have one kind.
int odd_one_in(const SiteRows& sites, int column) {
  const Kinds kinds = kinds_in(sites, column);
  for (const auto& [kind, members] : kinds) {
    if (kinds.size() == 2 && members.size() == 1 && sites.raw.size() > 2) return members[0];
  }
  return kNoVertex;
}

// In a column of types that has no word for a root: the first site of a rare kind, if the first row
// is of the common one. A notice names another site of the first row's kind, if that is rare.
int rare_one_in(const SiteRows& sites, int column) {
  constexpr std::size_t kFew = 3;
  const Kinds kinds = kinds_in(sites, column);
  const std::vector<int>& like_first = kinds.at(sites.rows[0][column]);
  const std::size_t size = sites.rows.size();
  if (kinds.size() > kFew + 1) return kNoVertex;
  if (like_first.size() > 1 && like_first.size() <= kFew && 2 * like_first.size() < size) {
    sites.raw.notices.push_back(fmt::format("{} is a terminal, though it has the root's kind in {}",
                                            quote(sites.raw.labels[like_first[1]]),
                                            sites.named.header().title(column)));
  }
  if (2 * like_first.size() < size) return kNoVertex;
  for (const auto& [kind, members] : kinds) {
    if (members.size() <= kFew && members.size() < like_first.size()) return members[0];
  }
  return kNoVertex;
}

std::vector<int> labelled_as_roots(const RawInstance& raw) {
  std::vector<int> named;
  for (int v = 0; v < raw.size(); ++v) {
    if (root_word_in(raw.labels[v]) == RootWord::kSure) named.push_back(v);
  }
  if (2 * std::ssize(named) > raw.size()) named.clear();
  return named;
}

// With no mark the first row is the root, unless the file speaks against it.
void doubt_first_row(SiteRows& sites) {
  const RawInstance& raw = sites.raw;
  const std::vector<int> named = labelled_as_roots(raw);
  if (named.size() > 1 && sites.options.roots.empty()) {
    sites.named.table().source().fail(
        sites.rows[named[1]].where,
        fmt::format("by their labels there are {} substations or roots, {}; name each root with a "
                    "{} of its own, or mark them in a column 'type'",
                    named.size(), raw.quote_labels(named), mention("root")));
  }
  if (named.size() > 1) note_passed_over(sites, named, "the label");
  if (!sites.options.roots.empty() || root_word_in(raw.labels[0]) != RootWord::kNone) return;
  const Header& header = sites.named.header();
  int other = named.empty() ? kNoVertex : named[0];
  for (const int column : header.fitting(Role::kType)) {
    if (other != kNoVertex || sites.is_used(column)) continue;
    other = header[column].has_word("type kind role typ tipo") ? rare_one_in(sites, column)
                                                               : odd_one_in(sites, column);
  }
  const auto idle = [](const Demand& demand) { return demand.amount.digits == 0; };
  if (other == kNoVertex && raw.size() > 2 && std::ranges::count_if(raw.demands, idle) == 1) {
    other = static_cast<int>(std::ranges::find_if(raw.demands, idle) - raw.demands.begin());
  }
  for (int v = 1; v < raw.size() && other == kNoVertex; ++v) {
    if (!is_among(lower(raw.labels[v]), "depot hub source sink")) continue;
    sites.raw.notices.push_back(
        fmt::format("the root is {}, the first site; {} sets another, such as {}",
                    quote(raw.labels[0]), mention("root"), quote(raw.labels[v])));
    break;
  }
  sites.raw.root_is_guess = other == kNoVertex;
  if (other == kNoVertex || other == 0) return;
  sites.named.table().source().fail(
      sites.rows[other].where,
      fmt::format("{} looks like the root, but {} comes first; say which it is with {}",
                  quote(raw.labels[other]), quote(raw.labels[0]), mention("root")));
}

// The first unused column that has a root's word in its name, and the role.
int root_column(const SiteRows& sites, Role role) {
  const Header& header = sites.named.header();
  for (int column = 0; column < header.width(); ++column) {
    if (!sites.is_used(column) && header[column].fits(role) && is_about_root(header[column]))
      return column;
  }
  return kNoColumn;
}

// A register of turbines may give each one's substation in columns such as substation_latitude.
// Each different position there is a root, and a new site unless one stands there.
bool add_roots_from_columns(SiteRows& sites) {
  RawInstance& raw = sites.raw;
  const bool globe = raw.on_globe();
  const int x = root_column(sites, globe ? Role::kLongitude : Role::kX);
  const int y = root_column(sites, globe ? Role::kLatitude : Role::kY);
  if (x == kNoColumn || y == kNoColumn || x == y || !raw.places.empty() ||
      !sites.all_filled(x, looks_like_number) || !sites.all_filled(y, looks_like_number))
    return false;
  const int name = root_column(sites, Role::kName);
  std::vector<Point> points = raw.metric()->coordinates();
  std::vector<std::string> labels = raw.labels;
  std::map<std::pair<double, double>, int> site_at;
  for (int v = 0; v < raw.size(); ++v) site_at.try_emplace({points[v].x, points[v].y}, v);
  std::set<std::string> taken(labels.begin(), labels.end());
  std::set<int> roots;
  for (const SiteRows::Row& row : sites.rows) {
    if (row[x].empty() && row[y].empty()) continue;
    Table& table = sites.at(row);
    const Point at = {table.number(x, "the root's x").value(),
                      table.number(y, "the root's y").value()};
    if (globe ? !is_place(at) : std::hypot(at.x, at.y) > kMaxCoordinate)
      table.fail("the root's position is out of range");
    const auto [site, fresh] = site_at.try_emplace({at.x, at.y}, points.size());
    roots.insert(site->second);
    if (!fresh) continue;
    std::string label = row[name].empty() ? "substation" : compose_accents(row[name]);
    if (taken.contains(label)) label += fmt::format(" ({})", points.size() + 1);
    taken.insert(labels.emplace_back(std::move(label)));
    points.push_back(at);
  }
  // Turbines share their roots, so a position for each is something else.
  if (roots.size() > 1 && 2 * roots.size() > sites.rows.size()) return false;
  // The user may prefer one of the rows as the root.
  const auto is_new = [&](const std::string& label) {
    return std::find(labels.begin() + raw.size(), labels.end(), label) != labels.end();
  };
  if (!sites.options.roots.empty() && std::ranges::none_of(sites.options.roots, is_new))
    return false;
  require_size(sites.named.table().source(), nullptr, std::ssize(points));
  if (!raw.demands.empty()) raw.demands.resize(points.size(), {{}, raw.demands[0].source});
  raw.labels = std::move(labels);
  raw.costs = Metric(raw.metric()->kind(), std::move(points));
  raw.roots.assign(roots.begin(), roots.end());
  const Header& header = sites.named.header();
  raw.root_reason = fmt::format("placed by {} and {}", header.title(x), header.title(y));
  sites.used.insert(sites.used.end(), {x, y, name});
  return true;
}

}  // namespace

bool is_about_root(const ColumnName& name) {
  return root_word_in(name.text) == RootWord::kSure || name.has_word("sub ss depot poi pcc uw");
}

void read_root(SiteRows& sites) {
  const Header& header = sites.named.header();
  sites.raw.root_reason = "the first site";
  const bool chosen = choices_for_instance(sites.options).contains(Role::kType);
  std::vector<int> columns = header.fitting(Role::kType);
  for (int column = 0; column < std::min(header.width(), kMostColumnsSearched) && !chosen;
       ++column) {
    if (!header[column].fits(Role::kType)) columns.push_back(column);
  }
  for (const int column : columns) {
    if (sites.is_used(column)) continue;
    const int odd = chosen ? odd_one_in(sites, column) : kNoVertex;
    const std::vector<int> marked = odd != kNoVertex ? std::vector{odd} : marked_by(sites, column);
    if (!marked.empty()) return adopt_marked(sites, column, marked);
  }
  if (sites.options.only_roots || !sites.options.roots_file.empty()) {
    // One file of two needs no mark: it has only terminals, or only roots.
    std::vector<int>& roots = sites.raw.roots;
    roots = sites.options.only_roots ? std::vector<int>(sites.raw.size())
                                     : labelled_as_roots(sites.raw);
    if (sites.options.only_roots) std::iota(roots.begin(), roots.end(), 0);
    return;
  }
  if (!chosen && !add_roots_from_columns(sites)) doubt_first_row(sites);
  if (!chosen) return;
  if (!columns.empty()) {
    sites.named.table().source().fail(fmt::format(
        "no site in {} is a substation, a root or a depot; name the root with {} instead",
        header.title(columns[0]), mention("root")));
  }
}

}  // namespace cmst::io
