#include "proof/certifying_host.hpp"

#include <gtest/gtest.h>

#include <sstream>

#include "check/certificate.hpp"
#include "lp/bound/proof_preamble.hpp"
#include "model/contraction.hpp"
#include "proof/assembly.hpp"
#include "proof/instance_of.hpp"

namespace cmst::test {

std::string verdict(Cost cost, Cost bound) {
  const auto text = [](Cost x) { return x >= cmst_check::kNone ? "none" : std::to_string(x); };
  return "cost " + text(cost) + ", bound " + text(bound);
}

std::string check(const Problem& problem, const std::string& certificate) {
  std::istringstream in(certificate);
  try {
    const auto [cost, bound] = cmst_check::check_certificate(instance_of(problem), in, "test");
    return verdict(cost, bound);
  } catch (const cmst_check::Unproven& fault) {
    return std::string("unproven: ") + fault.what();
  } catch (const cmst_check::Unreadable& fault) {
    return std::string("unreadable: ") + fault.what();
  }
}

std::string certificate_of(const Problem& problem, std::string_view records, const Tree& tree,
                           Cost bound) {
  return proof::Assembly(lp::proof_preamble(problem), {&records, 1})
      .certificate(Contraction(problem).contract(tree.parent), bound);
}

void CertifyingHost::expect_certified() const {
  if (!certifying()) return;
  const std::string certificate = certificate_of(certified_, records, best, best.cost);
  EXPECT_EQ(check(certified_, certificate), verdict(best.cost, best.cost))
      << certificate.substr(0, 3000);
}

}  // namespace cmst::test
