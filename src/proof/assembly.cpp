#include "proof/assembly.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <stdexcept>

namespace cmst::proof {
namespace {

template <class Number>
std::string spaced(const std::vector<Number>& numbers) {
  std::string text;
  for (const Number number : numbers)
    text.append(text.empty() ? "" : " ").append(std::to_string(number));
  return text;
}

}  // namespace

class Assembly::Writer {
 public:
  Writer(const Assembly& assembly, Cost bound) : assembly_(assembly), bound_(bound) {}

  template <class... Values>
  void print(fmt::format_string<Values...> format, Values&&... values) {
    text += fmt::format(format, std::forward<Values>(values)...);
  }

  // A step that only proves a bound is of use only where it closes its node.
  void write(const Node& node) {
    for (Entry entry : node.steps) {
      const bool closes = entry.bound >= bound_;
      if (!closes && !entry.removes) continue;
      const Step step = std::get<Step>(take_record(entry.bytes));
      write(step);
      if (closes) return print("{}", step.method == "leaf" ? "" : "closed\n");
    }
    const auto reaches = [&](const auto& child) { return child && child->bound >= bound_; };
    for (const auto& [split, children] : node.splits) {
      if (!std::ranges::all_of(children, reaches)) continue;
      print("branch {} {} {}\n", split.first, split.second.size(), spaced(split.second));
      for (const auto& child : children) write(*child);
      return;
    }
    throw std::logic_error("the records of the proof do not reach the bound");
  }

  std::string text;

 private:
  void write(const Step& step) {
    if (step.prizes.empty()) return print("{}\n", step.method);
    if (step.plain_costs != std::exchange(plain_costs_, step.plain_costs)) {
      const Preamble& preamble = assembly_.preamble_;
      const std::vector<Cost> zeros(preamble.offsets.size(), 0);
      print("costs {} {}\n", plain_costs_ ? 1 : preamble.unit,
            spaced(plain_costs_ ? zeros : preamble.offsets));
    }
    std::vector<std::int64_t> numbers{step.shift};
    numbers.insert(numbers.end(), step.prizes.begin(), step.prizes.end());
    numbers.push_back(std::ssize(step.terms));
    for (const auto& [row, decision, dual] : step.terms) {
      numbers.push_back(decision ? -1 - static_cast<std::int64_t>(row) : number_of_cut(row));
      numbers.push_back(dual);
    }
    text += "step " + step.method;
    for (const std::int64_t number : numbers) {
      const fmt::format_int digits(number);
      text.append(" ").append(digits.data(), digits.size());
    }
    text += '\n';
  }

  // Writes the cut if this is its first use.
  std::int64_t number_of_cut(std::uint64_t key) {
    const auto [entry, is_new] = numbers_.try_emplace(key, std::ssize(numbers_));
    if (is_new) {
      std::string_view bytes = assembly_.cuts_.at(key);
      print("cut {}\n", std::get<Cut>(take_record(bytes)).text);
    }
    return entry->second;
  }

  const Assembly& assembly_;
  Cost bound_;
  bool plain_costs_ = true;
  std::unordered_map<std::uint64_t, std::int64_t> numbers_;
};

Assembly::Assembly(Preamble preamble, std::span<const std::string_view> blocks)
    : preamble_(std::move(preamble)) {
  for (std::string_view records : blocks) {
    while (!records.empty()) {
      const std::string_view bytes = records;
      const Record record = take_record(records);
      if (const auto* cut = std::get_if<Cut>(&record)) {
        cuts_.try_emplace(cut->key, bytes);
      } else {
        const Step& step = std::get<Step>(record);
        node_of(step.prefix).steps.push_back({bytes, step.bound, step.removes});
      }
    }
  }
}

// A decision is 1 for "at least" or 0 for "at most", the limit, the set's size, and its members.
Assembly::Node& Assembly::node_of(std::span<const std::int32_t> prefix) {
  Node* node = &root_;
  while (!prefix.empty()) {
    if (prefix.size() < 3 || prefix[2] < 0 || prefix[2] > std::ssize(prefix) - 3)
      throw std::runtime_error("a prefix is not one of this search");
    const int side = prefix[0] == 0 ? 0 : 1;
    const auto set = prefix.subspan(3, prefix[2]);
    auto& child = node->splits[{prefix[1] - side, {set.begin(), set.end()}}][side];
    if (!child) child = std::make_unique<Node>();
    node = child.get();
    prefix = prefix.subspan(3 + set.size());
  }
  return *node;
}

Cost Assembly::bound_of(const Node* node) {
  if (node == nullptr) return 0;
  Cost best = node->set_aside ? kNoTree : 0;
  for (const Entry& step : node->steps) best = std::max(best, step.bound);
  for (const auto& [split, children] : node->splits)
    best = std::max(best, std::min(bound_of(children[0].get()), bound_of(children[1].get())));
  return node->bound = best;
}

Cost Assembly::bound() const { return std::max(preamble_.simple_bound, bound_of(&root_)); }

Cost Assembly::bound_beside(std::span<const search::Prefix> open) {
  for (const search::Prefix& prefix : open) node_of(prefix.decisions).set_aside = true;
  const Cost beside = bound();
  for (const search::Prefix& prefix : open) node_of(prefix.decisions).set_aside = false;
  return beside;
}

std::string Assembly::certificate(const Parents& tree, Cost bound) const {
  Writer out(*this, bound);
  out.print("cmst-certificate 1\nterminals {}\nbound {}\n", preamble_.weights.size(),
            bound == kNoTree ? "infinity" : std::to_string(bound));
  if (tree.empty()) {
    out.print("tree 0\n");
  } else {
    out.print("tree 1 {}\n", spaced(std::vector(tree.begin() + 1, tree.end())));
  }
  out.print("weights {} {}\n", preamble_.weight_limit, spaced(preamble_.weights));
  if (preamble_.simple_bound >= bound) {
    out.print("simple\n");
  } else {
    bound_of(&root_);
    out.write(root_);
  }
  out.print("end\n");
  return std::move(out.text);
}

}  // namespace cmst::proof
