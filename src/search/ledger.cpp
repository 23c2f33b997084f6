#include "search/ledger.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace cmst::search {
namespace {

bool drawn_later(const Prefix& a, const Prefix& b) {
  return a.bound != b.bound ? a.bound > b.bound : a.share < b.share;
}

}  // namespace

Outlook outlook_of(const std::vector<Prefix>& prefixes) {
  Outlook sum;
  for (const Prefix& prefix : prefixes) sum.add(prefix);
  return sum;
}

Ledger::Ledger(int workers, std::vector<Prefix> open, bool listed)
    : pool_(std::move(open)), accounts_(workers), listed_(listed) {
  std::make_heap(pool_.begin(), pool_.end(), drawn_later);
}

void Ledger::prune(Cost cutoff) {
  std::erase_if(pool_, [cutoff](const Prefix& prefix) { return prefix.bound >= cutoff; });
  std::make_heap(pool_.begin(), pool_.end(), drawn_later);
}

Prefix Ledger::draw() {
  std::pop_heap(pool_.begin(), pool_.end(), drawn_later);
  Prefix prefix = std::move(pool_.back());
  pool_.pop_back();
  return prefix;
}

void Ledger::assign(int worker, const std::vector<Prefix>& prefixes) {
  Account& account = accounts_[worker];
  if (!account.busy()) ++busy_workers_;
  for (Prefix& copy : account.in_transit.emplace_back(prefixes)) copy.warm_start.reset();
}

void Ledger::write_off(int worker) {
  pool_.clear();
  Account& account = accounts_[worker];
  if (!account.busy()) return;
  account.outlook = {};
  account.open.clear();
  account.in_transit.assign(account.in_transit.size() + 1, {});
  account.valid_from = account.assignments + std::ssize(account.in_transit);
}

void Ledger::book(int worker, Report report, Cost cutoff) {
  Account& account = accounts_[worker];
  if (account.busy()) --busy_workers_;
  for (; account.assignments < report.assignments; ++account.assignments) {
    if (listed_) std::ranges::move(account.in_transit.at(0), std::back_inserter(account.open));
    account.in_transit.erase(account.in_transit.begin());
  }
  if (report.assignments < account.valid_from) {
    report.outlook = {};
    report.open.clear();
    if (!report.replaces) report.donated.clear();
  }
  if (!report.open.empty() || report.outlook.prefixes == 0) account.open = std::move(report.open);
  if (!listed_) account.open.assign(report.outlook.prefixes > 0 ? 1 : 0, {});
  account.outlook = report.outlook;
  account.statistics = report.statistics;
  nodes_ += report.nodes - std::exchange(account.nodes, report.nodes);
  if (account.busy()) ++busy_workers_;

  for (Prefix& prefix : report.donated) {
    if (prefix.bound >= cutoff) continue;
    pool_.push_back(std::move(prefix));
    std::push_heap(pool_.begin(), pool_.end(), drawn_later);
  }
}

Statistics Ledger::statistics() const {
  Statistics sum;
  for (const Account& account : accounts_) sum.add(account.statistics);
  return sum;
}

Outlook Ledger::outlook(int worker) const {
  Outlook sum = accounts_[worker].outlook;
  for (const auto& assignment : accounts_[worker].in_transit) sum.add(outlook_of(assignment));
  return sum;
}

Outlook Ledger::outlook() const {
  Outlook sum = outlook_of(pool_);
  for (int worker = 0; worker < std::ssize(accounts_); ++worker) sum.add(outlook(worker));
  return sum;
}

std::vector<Prefix> Ledger::open() const {
  std::vector<Prefix> all = pool_;
  for (const Account& account : accounts_) {
    all.insert(all.end(), account.open.begin(), account.open.end());
    for (const auto& assignment : account.in_transit) {
      all.insert(all.end(), assignment.begin(), assignment.end());
    }
  }
  for (Prefix& prefix : all) prefix.warm_start.reset();
  return all;
}

}  // namespace cmst::search
