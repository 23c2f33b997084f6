// cmst-check: checks a certificate of `cmst solve --certificate`. It shares no code with the
// solver, and needs only the standard library:
//
//   c++ -std=c++20 -O2 check/main.cpp -o cmst-check
//
// docs/certificates.md defines the format, and says why each step is valid.

#include <iostream>

#include "certificate.hpp"
#include "read_instance.hpp"

namespace cmst_check {
namespace {

constexpr const char* kUsage = "usage: cmst-check INSTANCE CERTIFICATE [--name NAME] [-Q N]";
constexpr const char* kHelp = R"(

Checks the tree and the lower bound in a certificate of `cmst solve --certificate`.
INSTANCE is an OR-Library file, or a .vrp file from `cmst export`.

  --name NAME         The instance in a file of several
  -Q, --capacity N    The capacity, in place of the file's own

It prints the lines `cost C` and `lower bound L`. The tree is optimal if C and L are equal.
The exit code is 0 if the proof holds, 1 if it does not, and 2 for unreadable input.
)";

// A long proof is not checked first if it lacks its end. A pipe cannot be asked.
void refuse_if_cut_short(std::ifstream& file, const std::string& path) {
  const Int size = file.rdbuf()->pubseekoff(0, std::ios::end);
  if (size < 0) return;
  std::string tail(std::min<Int>(size, 4096), ' ');
  file.seekg(size - std::ssize(tail)).read(tail.data(), std::ssize(tail)).seekg(0);
  while (!tail.empty() && is_blank(tail.back())) tail.pop_back();
  if (!tail.empty() && !tail.ends_with("end"))
    throw Unreadable(path +
                     ": the file is cut short or no certificate: its last word is not 'end'");
}

void run(const std::vector<std::string>& arguments) {
  std::vector<std::string> files;
  std::string name;
  std::optional<Int> capacity;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const std::string& word = arguments[i];
    const bool has_value = i + 1 < arguments.size();
    if (word == "--help" || word == "-h") {
      std::cout << kUsage << kHelp;
      return;
    }
    if (word == "--name" && has_value) {
      name = arguments[++i];
    } else if ((word == "-Q" || word == "--capacity") && has_value) {
      capacity = to_integer(arguments[++i]);
      if (!capacity || *capacity < 0 || *capacity > kLargest)
        throw Unreadable("the capacity must be a whole number, not " + cite(arguments[i]));
    } else if (word.starts_with('-')) {
      throw Unreadable(cite(word) + " is no option, or lacks its value\n" + kUsage);
    } else {
      files.push_back(word);
    }
  }
  if (files.size() != 2) throw Unreadable(kUsage);

  const Instance instance = read_instance(files[0], contents_of(files[0]), name, capacity);
  std::ifstream file(files[1], std::ios::binary);
  if (file.peek(); file.fail()) throw Unreadable(files[1] + ": the file cannot be read");
  refuse_if_cut_short(file, files[1]);
  try {
    const auto [cost, bound] = check_certificate(instance, file, files[1]);
    std::cout << "cost " << (cost == kNone ? "none" : std::to_string(cost)) << "\nlower bound "
              << (bound == kNone ? "infinity" : std::to_string(bound)) << '\n';
  } catch (const Unproven& fault) {
    // A sound proof fails too if it was made for another capacity.
    throw Unproven(std::string(fault.what()) + "; it was checked for the capacity " +
                   std::to_string(instance.capacity) + (capacity ? "" : ", the file's own") +
                   "; if the search had another, give that with -Q");
  }
}

}  // namespace
}  // namespace cmst_check

int main(int count, char** words) {
  try {
    cmst_check::run({words + 1, words + count});
    return 0;
  } catch (const cmst_check::Unproven& fault) {
    std::cerr << "cmst-check: the proof does not hold: " << fault.what() << '\n';
    return 1;
  } catch (const std::exception& error) {
    std::cerr << "cmst-check: " << error.what() << '\n';
    return 2;
  }
}
