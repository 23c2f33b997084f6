// The checker refuses any bytes or accepts a true claim, and never passes a bound above the
// optimum. Its reader of instances gets the same bytes.

#include <cstdint>
#include <sstream>

#include "check/certificate.hpp"
#include "check/read_instance.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace cmst_check;
  // The instance of the seeds, tests/proof/fixtures/tiny-*.cert.
  constexpr Int kOptimum = TINY_OPTIMUM;
  static const Instance tiny = read_instance(CMST_TINY, contents_of(CMST_TINY), "", std::nullopt);
  const std::string input(data, data + size);
  try {
    std::istringstream in(input);
    const auto [cost, bound] = check_certificate(tiny, in, "input");
    if (bound > kOptimum || cost < kOptimum) throw std::logic_error("a false certificate passes");
  } catch (const Unreadable&) {  // NOLINT(bugprone-empty-catch)
  } catch (const Unproven&) {    // NOLINT(bugprone-empty-catch)
  }
  try {
    read_instance("input", input, "", 3);
  } catch (const Unreadable&) {  // NOLINT(bugprone-empty-catch)
  }
  return 0;
}
