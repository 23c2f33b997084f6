// The checker refuses any bytes, or accepts a claim that is true: no bound above the optimum
// passes. Its reader of instances gets the same bytes.

#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "check/certificate.hpp"
#include "check/read_instance.hpp"

namespace {

using namespace cmst_check;

Instance stored(const std::string& file) {
  const std::string path = CMST_SOURCE_DIR "/tests/" + file;
  return read_instance(path, contents_of(path), "", std::nullopt);
}

template <class Read>
void refused_or(Read read) {
  try {
    read();
  } catch (const Unreadable&) {
    return;
  } catch (const Unproven&) {
    return;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  // The instances of the seeds, with their optima.
  static const std::pair<Instance, Int> kCases[] = {{stored("proof/fixtures/tiny.txt"), 12},
                                                    {stored("released/0.1/inputs/te14.txt"), 372}};
  const std::string input(data, data + size);
  refused_or([&] { read_instance("input", input, "", 3); });
  // Thousands of levels are allowed, but would take a sanitized build most of its time.
  const std::size_t weights = input.find("weights");
  if (weights != std::string::npos && std::strtol(&input[weights + 7], nullptr, 10) > 200) return 0;
  for (const auto& known : kCases) {
    refused_or([&] {
      std::istringstream in(input);
      const auto [cost, bound] = check_certificate(known.first, in, "input");
      if (bound > known.second || cost < known.second)
        throw std::logic_error("a false certificate passes");
    });
  }
  return 0;
}
