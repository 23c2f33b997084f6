#include "solve/system.hpp"

#include <charconv>
#include <cstdlib>
#include <cstring>
#include <fstream>

namespace cmst {

std::optional<int> count_in(const char* variable) {
  int count = 0;
  if (const char* text = std::getenv(variable))
    std::from_chars(text, text + std::strlen(text), count);
  return count > 0 ? std::optional(count) : std::nullopt;
}

// A line reads NUMBER:CONTROLLERS:GROUP, and names no controllers in version 2. Inside a container
// the group's own folder is often the top one.
std::vector<std::string> cgroup_folders(std::string_view controller) {
  const std::string name(controller);
  std::vector<std::string> folders;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::size_t first = line.find(':') + 1;
    const std::size_t second = line.find(":/", first);
    if (second == std::string::npos) continue;
    const std::string controllers = ',' + line.substr(first, second - first) + ',';
    if (second > first && controllers.find(',' + name + ',') == std::string::npos) continue;
    const std::string top = second > first ? "/sys/fs/cgroup/" + name : "/sys/fs/cgroup";
    for (std::string group = line.substr(second + 1); group.size() > 1;
         group.erase(group.rfind('/')))
      folders.push_back(top + group);
    folders.push_back(top);
  }
  return folders;
}

}  // namespace cmst
