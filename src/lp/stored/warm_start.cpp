#include "lp/stored/warm_start.hpp"

#include <algorithm>
#include <bit>
#include <set>
#include <span>
#include <utility>

#include "lp/columns/enumeration.hpp"
#include "lp/stored/number_reader.hpp"
#include "model/random.hpp"

// The root node's warm start is a list of integers, and checkpoints store it:
//
//   version (2), formulation, two unused flags, a hash of the weights, the bits of the penalty
//   the number of arcs, or -1 for all usable ones; then each as tail, head, low, high in 16 bits
//   the number of cuts; then each as kind, numerator, denominator, size, members
//   the number of columns; then each as its length and its steps: tail, head, level in 16 bits
//   the length of the basis; then its flags
//   the number of subtrees in the pool; then each as a bit set of its terminals, 64 to a number
//
// Under rules, a pool's subtrees are written like columns. A rule's row is its kind, whether it
// counts loads, its limit, the number of its links, and each as parent and child in 16 bits.
//
// A cut is made anew from its set, and a pool's subtree from its terminals.
//
// Levels and extended cuts hold for the hashed weights only. Under others, each arc gets all its
// levels, the columns become the canonical subtrees of their terminals, and those cuts are left
// out. Version 1 has no penalty and no hash: its weights are the demands.
//
// The formulation is 0 for arcs, 1 for q-arbs or, with a penalty, for enumeration, and 2 for a
// pool. 3 stands for the ascent; see stored_ascent.cpp.
//
// A donated node's warm start is never stored. It has the bits of the estimate, the length of the
// pseudocosts, these, and the list above with no subtrees in the pool. Among its cuts, a lone -1
// stands for the row of the node's next decision. A pool follows in a form that is quicker to read:
// its steps like a column, the number of its indices, and these, three to a number.
namespace cmst::lp {
namespace {

constexpr std::int64_t kVersion = 2;
constexpr Formulation kStoredFormulations[] = {Formulation::kArcs, Formulation::kQArbs,
                                               Formulation::kPool};
constexpr std::int64_t kNextDecision = -1;
constexpr std::size_t kDonationHead = 2;
constexpr int kMostArcsSent = 200'000;
constexpr int kMostSubtreesSent = 200'000;
constexpr std::size_t kMostStepsSent = 1'000'000;
constexpr std::size_t kMostStepsDonated = 6'000'000;
constexpr int kIndicesPerNumber = 3;
constexpr int kIndexBits = 21;

std::int64_t pack_fields(std::int64_t a, std::int64_t b, std::int64_t c, std::int64_t d = 0) {
  return a | b << 16 | c << 32 | d << 48;
}

int field(std::int64_t packed, int index) {
  return static_cast<int>(packed >> (16 * index) & 0xffff);
}

void append(const Column& column, search::WarmStart& out) {
  out.push_back(std::ssize(column));
  for (const Step& s : column) out.push_back(pack_fields(s.tail, s.head, s.level));
}

int mask_words(const Network& network) { return (network.size() + 63) / 64; }

std::int64_t hash_of(const Weights& weights) {
  auto hash = static_cast<std::uint64_t>(weights.limit);
  for (const Load weight : weights.of)
    hash = Random(hash ^ static_cast<std::uint64_t>(weight)).next();
  return static_cast<std::int64_t>(hash);
}

class StartReader : NumberReader {
 public:
  StartReader(const Network& network, std::span<const std::int64_t> numbers,
              std::span<const Decision> decisions)
      : NumberReader(numbers), network_(network), decisions_(decisions) {}

  Start read(bool donated) {
    const int version = within(1, kVersion);
    Start start;
    Domain& domain = start.domain;
    Layout& layout = start.layout;
    domain.formulation = kStoredFormulations[within(0, 2)];
    within(0, 1);
    within(0, 1);
    // Version 1 has no levels at all on some arcs.
    same_weights_ = version == 1 ? network_.weighs_exactly() && domain.formulation.subtrees
                                 : next() == hash_of(network_.weights());
    if (version > 1) domain.penalty = std::bit_cast<double>(next());
    if (domain.penalty != 0) {
      require(domain.formulation.dynamic_program && network_.size() <= Enumerator::kMaxSize &&
              domain.penalty > 0 && domain.penalty < kInfinity);
      domain.formulation = Formulation::kEnumeration;
    }
    domain.arcs = arcs();
    for (int left = count(); left > 0; --left) layout.rows.push_back(row(start));
    for (int left = count(); left > 0; --left) {
      layout.columns.push_back(std::make_shared<Column>(column()));
    }
    for (int left = count(); left > 0; --left) layout.basic.push_back(within(0, 1));
    require(layout.basic.empty() || layout.basic.size() == 1 + network_.terminals() +
                                                               layout.rows.size() +
                                                               layout.columns.size());
    if (!same_weights_ && domain.formulation.subtrees) reweigh(layout);
    auto pool = std::make_shared<Pool>();
    for (int left = count(); left > 0; --left) pool->add(subtree());
    if (donated && domain.formulation == Formulation::kPool) read_indices(*pool);
    if (domain.formulation == Formulation::kPool) domain.pool = std::move(pool);
    require(rest().empty());
    return start;
  }

 private:
  Step step(std::int64_t packed) const {
    const Step s{field(packed, 0), field(packed, 1), field(packed, 2)};
    require(s.tail < network_.size() && s.head < network_.size() &&
            network_.usable(s.tail, s.head) && (!same_weights_ || s.level <= network_.top_level()));
    return s;
  }

  std::shared_ptr<Arcs> arcs() {
    int left = within(-1, std::ssize(rest()));
    if (left < 0) return std::make_shared<Arcs>(network_);
    std::vector<Arc> list;
    for (; left > 0; --left) {
      const std::int64_t packed = next();
      const auto [tail, head, low] = step(packed);
      require(!same_weights_ || low >= network_.weight(head));
      require(list.empty() ||
              std::pair(list.back().tail, list.back().head) < std::pair(tail, head));
      list.push_back(same_weights_ ? Arc{tail, head, low, field(packed, 3)}
                                   : widest_arc(network_, tail, head));
    }
    return std::make_shared<Arcs>(network_.size(), std::move(list));
  }

  RowPtr row(Start& start) {
    const Formulation formulation = start.domain.formulation;
    if (!rest().empty() && rest().front() == static_cast<int>(Row::Kind::kRule)) {
      return std::make_shared<Row>(rule_row(network_, limit()));
    }
    if (rest().empty() || rest().front() != kNextDecision) {
      return std::make_shared<Row>(cut(formulation));
    }
    next();
    require(start.decisions < decisions_.size());
    return decisions_[start.decisions++].row(network_, formulation);
  }

  Limit limit() {
    next();
    Limit limit{{}, 0, within(0, network_.needs_loads() ? 1 : 0) == 1};
    limit.most = next();
    require(!network_.canonical() && limit.most >= 0);
    for (int left = count(); left > 0; --left) {
      const Step link = step(next());
      limit.links.push_back({link.tail, link.head});
    }
    return limit;
  }

  Row cut(Formulation formulation) {
    using Kind = Row::Kind;
    const Kind last = formulation.elementary ? Kind::kSubsetRow
                      : formulation.subtrees ? Kind::kExtended
                                             : Kind::kMultistar;
    const auto kind = static_cast<Kind>(within(0, static_cast<int>(last)));
    const int numerator = within(-1, 1 << 15);
    const int denominator = within(std::max(numerator, 1), 1 << 15);
    std::vector<Vertex> set(within(1, kind == Kind::kSubsetRow ? 100 : network_.size()));
    const bool takes_roots = kind == Kind::kEntering || kind == Kind::kExtended;
    for (Vertex& v : set) v = within(takes_roots ? 0 : network_.roots(), network_.size() - 1);
    if (kind == Kind::kSubsetRow) return subset_row_cut(network_, std::move(set), denominator);
    require(std::ranges::adjacent_find(set, std::greater_equal()) == set.end());
    if (kind == Kind::kMultistar) return multistar_cut(network_, std::move(set));
    if (kind == Kind::kExtended) {
      require(numerator > 0);
      return extended_cut(network_, std::move(set), numerator, denominator);
    }
    return capacity_cut(network_, std::move(set),
                        kind == Kind::kInside ? Form::kInside : Form::kEntering);
  }

  Column column() {
    Column steps(within(1, same_weights_ ? network_.longest_column() : std::ssize(rest())));
    for (Step& s : steps) s = step(next());
    return steps;
  }

  void reweigh(Layout& layout) const {
    std::erase_if(layout.rows, [](const RowPtr& row) { return row->kind == Row::Kind::kExtended; });
    for (const ColumnPtr& column : std::exchange(layout.columns, {})) {
      if (!network_.canonical()) break;
      const std::vector<Vertex> heads = terminals_of(*column);
      const std::set<Vertex> distinct(heads.begin(), heads.end());
      for (Column& subtree :
           canonical_subtrees(network_, std::vector(distinct.begin(), distinct.end()))) {
        layout.columns.push_back(std::make_shared<Column>(std::move(subtree)));
      }
    }
    layout.basic.clear();
  }

  // Each root edge begins a subtree.
  void read_indices(Pool& pool) {
    for (int left = count(); left > 0; --left) pool.index_of(step(next()));
    std::vector<int> indices;
    std::int64_t packed = 0;
    for (int i = 0, length = within(0, kMostStepsDonated); i < length; ++i, packed >>= kIndexBits) {
      if (i % kIndicesPerNumber == 0) packed = next();
      const auto index = static_cast<int>(packed % (1 << kIndexBits));
      require(index >= 0 && index < std::ssize(pool.steps()));
      if (!indices.empty() && network_.is_root(pool.steps()[index].tail)) {
        pool.add(indices);
        indices.clear();
      }
      indices.push_back(index);
    }
    if (!indices.empty()) pool.add(indices);
  }

  Column subtree() {
    if (!network_.canonical()) {
      Column steps = column();
      require(network_.is_root(steps.front().tail) && is_elementary(network_, steps));
      return relevelled(network_, std::move(steps));
    }
    std::vector<Vertex> terminals;
    for (int w = 0; w < mask_words(network_); ++w) {
      for (auto bits = static_cast<std::uint64_t>(next()); bits != 0; bits &= bits - 1) {
        terminals.push_back(64 * w + std::countr_zero(bits));
        require(terminals.back() != kRoot && terminals.back() < network_.size());
      }
    }
    std::vector<Column> subtrees = canonical_subtrees(network_, terminals);
    require(subtrees.size() == 1);
    return std::move(subtrees.front());
  }

  const Network& network_;
  std::span<const Decision> decisions_;
  bool same_weights_ = false;
};

// A pool that is too large to send is enumerated again.
Start without_pool(const Start& start) {
  return {{Formulation::kQArbs, start.domain.arcs}, without_subset_rows(start.layout)};
}

void append_indices(const Pool& pool, search::WarmStart& out) {
  append(pool.steps(), out);
  out.push_back(static_cast<std::int64_t>(pool.length()));
  int written = 0;
  for (int i = 0; i < pool.size(); ++i) {
    for (const std::int64_t index : pool.subtree(i)) {
      const int place = written++ % kIndicesPerNumber;
      if (place == 0) out.push_back(0);
      out.back() |= index << (kIndexBits * place);
    }
  }
}

}  // namespace

search::WarmStart encode_start(const Network& network, const Start& start) {
  const Domain& domain = start.domain;
  const Layout& layout = start.layout;
  const int subtrees = domain.pool ? domain.pool->size() : 0;
  const auto length = network.canonical() || subtrees == 0 ? 0 : domain.pool->length();
  if (subtrees > kMostSubtreesSent || length > kMostStepsSent)
    return encode_start(network, without_pool(start));
  const int code = domain.formulation.dynamic_program ? 1 : domain.formulation.subtrees ? 2 : 0;
  search::WarmStart out{kVersion,
                        code,
                        1,
                        1,
                        hash_of(network.weights()),
                        std::bit_cast<std::int64_t>(domain.penalty)};
  out.push_back(domain.arcs->size() <= kMostArcsSent ? domain.arcs->size() : -1);
  if (out.back() > 0) {
    for (const Arc& a : domain.arcs->all())
      out.push_back(pack_fields(a.tail, a.head, a.low, a.high));
  }
  out.push_back(std::ssize(layout.rows));
  for (const RowPtr& row : layout.rows) {
    if (row->decision) {
      out.push_back(kNextDecision);
      continue;
    }
    if (const Limit* limit = row->limit.get()) {
      out.insert(out.end(), {static_cast<int>(row->kind), limit->by_load ? 1 : 0, limit->most,
                             std::ssize(limit->links)});
      for (const auto& [parent, child] : limit->links) out.push_back(pack_fields(parent, child, 0));
      continue;
    }
    out.insert(out.end(), {static_cast<int>(row->kind), row->numerator, row->denominator,
                           std::ssize(row->set)});
    out.insert(out.end(), row->set.begin(), row->set.end());
  }
  out.push_back(std::ssize(layout.columns));
  for (const ColumnPtr& column : layout.columns) append(*column, out);
  out.push_back(std::ssize(layout.basic));
  out.insert(out.end(), layout.basic.begin(), layout.basic.end());
  out.push_back(subtrees);
  for (int i = 0; i < subtrees; ++i) {
    if (!network.canonical()) {
      append(domain.pool->column(i), out);
      continue;
    }
    const std::size_t first = out.size();
    out.resize(first + mask_words(network));
    for (const int s : domain.pool->subtree(i)) {
      const Vertex v = domain.pool->steps()[s].head;
      out[first + v / 64] |= static_cast<std::int64_t>(std::uint64_t{1} << (v % 64));
    }
  }
  return out;
}

Start decode_start(const Network& network, const search::WarmStart& warm_start) {
  return StartReader(network, warm_start, {}).read(false);
}

search::WarmStart encode_donation(const Network& network, double estimate, const Start& start,
                                  std::span<const std::int64_t> pseudocosts) {
  search::WarmStart donation{std::bit_cast<std::int64_t>(estimate), std::ssize(pseudocosts)};
  donation.insert(donation.end(), pseudocosts.begin(), pseudocosts.end());
  const Pool* pool = start.domain.pool.get();
  const bool fits = pool == nullptr ||
                    (pool->length() <= kMostStepsDonated && pool->steps().size() < 1 << kIndexBits);
  Start bare = fits ? start : without_pool(start);
  bare.domain.pool = nullptr;
  std::ranges::copy(encode_start(network, bare), std::back_inserter(donation));
  if (pool != nullptr && fits) append_indices(*pool, donation);
  return donation;
}

double estimate_in(const search::WarmStart& donation) { return std::bit_cast<double>(donation[0]); }

std::span<const std::int64_t> pseudocosts_in(const search::WarmStart& donation) {
  return std::span(donation).subspan(kDonationHead, donation[1]);
}

Start start_in(const Network& network, const search::WarmStart& donation,
               std::span<const Decision> decisions) {
  const auto warm_start =
      std::span(donation).subspan(kDonationHead + pseudocosts_in(donation).size());
  return StartReader(network, warm_start, decisions).read(true);
}

}  // namespace cmst::lp
