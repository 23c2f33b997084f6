#pragma once

#include <string>

#include "support/plain_host.hpp"

namespace cmst::test {

/// What the checker says of a certificate for a problem without rules: "cost C, bound L" as
/// verdict() puts it, or else "unproven: ..." or "unreadable: ...".
std::string check(const Problem& problem, const std::string& certificate);
std::string verdict(Cost cost, Cost bound);

/// The certificate that these records give. Throws if they do not reach the bound.
std::string certificate_of(const Problem& problem, std::string_view records, const Tree& tree,
                           Cost bound);

/// A host that keeps the records of a plain problem, so that a wrong inference shows even
/// where the answer is right.
class CertifyingHost : public PlainHost {
 public:
  explicit CertifyingHost(const Problem& problem) : PlainHost(problem), certified_(problem) {}

  bool certifying() const override { return certified_.plain(); }
  void record(std::string_view bytes) override { records += bytes; }

  /// Fails the test unless the checker accepts that no tree is cheaper than the best.
  void expect_certified() const;
  /// search(), and then that.
  Cost prove(search::Engine& engine) {
    search(engine);
    expect_certified();
    return best.cost;
  }

  std::string records;

 private:
  const Problem& certified_;
};

}  // namespace cmst::test
