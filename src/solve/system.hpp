#pragma once

// What the environment and the kernel say of this process's share of the machine.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cmst {

/// The number above 0 with which this variable of the environment begins, if any.
std::optional<int> count_in(const char* variable);

/// The folders that may hold limits of a controller, such as "cpu", for this process: those of its
/// cgroup and of all groups above that, in both versions of cgroups.
std::vector<std::string> cgroup_folders(std::string_view controller);

}  // namespace cmst
