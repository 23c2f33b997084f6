#include "io/write/schedule.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "io/describe.hpp"
#include "io/electrical.hpp"
#include "io/write/json_text.hpp"
#include "model/rings.hpp"

namespace cmst::io {
namespace {

using CellKind = Records::Column::Type;

// The share of its cable's rating, or without cables of the capacity, that an edge's load takes.
std::string utilisation_of(const Dataset& dataset, const Branch& branch) {
  const Cable* const cable = cable_of(dataset, branch);
  const double most =
      cable != nullptr ? cable->rated_load : static_cast<double>(dataset.problem.capacity());
  return fmt::format("{:.4f}", most > 0 ? static_cast<double>(branch.load) / most : 0);
}

// Stated costs may be anything, but measured ones are lengths.
bool knows_lengths(const Dataset& dataset) {
  return has_lengths(dataset) || dataset.problem.sites() != nullptr;
}

/// The columns that sum over the branches of each row.
void add_sums(const Dataset& dataset, const std::vector<std::vector<Branch>>& rows,
              Records& records) {
  const auto sum = [&](Records::Column column, const auto& part, const auto& spell) {
    records.add(std::move(column), rows, [&](const std::vector<Branch>& row) {
      decltype(part(row[0])) total = 0;
      for (const Branch& branch : row) total += part(branch);
      return spell(total);
    });
  };
  const auto as_length = [](double length) { return json(length); };
  const auto as_cost = [&](Cost cost) { return format_cost(dataset, cost); };
  records.add({"cables", CellKind::kWhole}, rows,
              [](const auto& row) { return std::to_string(row.size()); });
  if (knows_lengths(dataset)) {
    sum(
        {"length", CellKind::kReal, length_unit(dataset)},
        [&](const Branch& b) { return dataset.length(b.parent, b.child); }, as_length);
    sum(
        {"order_length", CellKind::kReal, length_unit(dataset)},
        [&](const Branch& b) { return order_length(dataset, b); }, as_length);
  }
  sum(
      {"cost", CellKind::kReal, cost_unit(dataset)}, [](const Branch& b) { return b.cost; },
      as_cost);
  if (prices_losses(dataset))
    sum(
        {"loss_cost", CellKind::kReal, cost_unit(dataset)},
        [&](const Branch& b) { return loss_cost(dataset, b); }, as_cost);
}

}  // namespace

Records cable_schedule(const Dataset& dataset, const std::vector<Branch>& branches) {
  Records records{"cables"};
  const auto add = [&](Records::Column column, const auto& cell_of) {
    records.add(std::move(column), branches, cell_of);
  };
  const int feeders = count_subtrees(branches);
  records.add({"name"}, cable_names(branches), [](const std::string& name) { return name; });
  add({"feeder"}, [&](const Branch& b) { return feeder_name(b.subtree, feeders); });
  add({"root"}, [&](const Branch& b) { return dataset.labels[b.root]; });
  add({"parent"}, [&](const Branch& b) { return dataset.labels[b.parent]; });
  add({"child"}, [&](const Branch& b) { return dataset.labels[b.child]; });
  if (has_rings(dataset.problem))
    add({"closing", CellKind::kWhole}, [](const Branch& b) { return b.closing ? "1" : "0"; });
  if (!dataset.cables.empty())
    add({"cable"}, [&](const Branch& b) { return cable_of(dataset, b)->name; });
  if (knows_lengths(dataset)) {
    add({"length", CellKind::kReal, length_unit(dataset)},
        [&](const Branch& b) { return json(dataset.length(b.parent, b.child)); });
    add({"order_length", CellKind::kReal, length_unit(dataset)},
        [&](const Branch& b) { return json(order_length(dataset, b)); });
  }
  add({"load", CellKind::kReal, dataset.load_unit},
      [&](const Branch& b) { return format_load(dataset, b.load); });
  if (has_datasheet(dataset))
    add({"current", CellKind::kReal, "A"},
        [&](const Branch& b) { return json(current_in(dataset, b)); });
  add({"utilisation", CellKind::kReal},
      [&](const Branch& b) { return utilisation_of(dataset, b); });
  add({"cost", CellKind::kReal, cost_unit(dataset)},
      [&](const Branch& b) { return format_cost(dataset, b.cost); });
  if (prices_losses(dataset))
    add({"loss_cost", CellKind::kReal, cost_unit(dataset)},
        [&](const Branch& b) { return format_cost(dataset, loss_cost(dataset, b)); });
  if (dataset.streets) add({"path"}, [&](const Branch& b) { return path_text(dataset, b); });
  return records;
}

Records feeder_schedule(const Dataset& dataset, const std::vector<Branch>& branches) {
  const int feeders = count_subtrees(branches);
  std::vector<std::vector<Branch>> subtrees(feeders);
  for (const Branch& branch : branches) subtrees[branch.subtree].push_back(branch);
  Records records{"feeders"};
  const auto add = [&](Records::Column column, const auto& cell_of_first) {
    records.add(std::move(column), subtrees,
                [&](const std::vector<Branch>& subtree) { return cell_of_first(subtree[0]); });
  };
  add({"feeder"}, [&](const Branch& b) { return feeder_name(b.subtree, feeders); });
  add({"root"}, [&](const Branch& b) { return dataset.labels[b.root]; });
  add({"load", CellKind::kReal, dataset.load_unit},
      [&](const Branch& b) { return format_load(dataset, b.load); });
  add({"utilisation", CellKind::kReal},
      [&](const Branch& b) { return utilisation_of(dataset, b); });
  add_sums(dataset, subtrees, records);
  return records;
}

Records bill_of_cables(const Dataset& dataset, const std::vector<Branch>& branches) {
  std::vector<const Cable*> types;
  std::vector<std::vector<Branch>> rows;
  for (const CableTotal& used : total_by_cable(dataset, branches)) {
    types.push_back(used.cable);
    std::erase_if(rows.emplace_back(branches),
                  [&](const Branch& b) { return cable_of(dataset, b) != used.cable; });
  }
  types.push_back(nullptr);
  rows.push_back(branches);
  Records records{"totals"};
  records.add({"cable"}, types,
              [](const Cable* type) { return type == nullptr ? "Total" : type->name; });
  if (!dataset.cables.empty()) {
    const std::string rate = dataset.currency.empty() || length_unit(dataset).empty()
                                 ? ""
                                 : dataset.currency + '/' + length_unit(dataset);
    records.add({"capacity", CellKind::kReal, dataset.load_unit}, types, [&](const Cable* type) {
      return type == nullptr ? "" : format_load(dataset, type->capacity);
    });
    records.add({"price", CellKind::kReal, rate}, types,
                [](const Cable* type) { return type == nullptr ? "" : json(type->price); });
  }
  add_sums(dataset, rows, records);
  return records;
}

}  // namespace cmst::io
