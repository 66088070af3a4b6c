#include "base/common/control_groups.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <vector>

namespace arcwave::common
{
  namespace
  {
    /// The folders of the process's groups and of those above them, in both versions. A container
    /// may mount an inner group in place of the top, so some of them may be missing.
    std::vector<std::string>
    group_folders(const std::string &root, const std::string &controller)
    {
      const std::string        top = root + "/sys/fs/cgroup/";
      std::vector<std::string> folders;
      // Each line is "number:controllers:group", and version 2 has no controllers.
      std::ifstream list(root + "/proc/self/cgroup");
      for (std::string number, controllers, group; std::getline(list, number, ':') &&
                                                   std::getline(list, controllers, ':') &&
                                                   std::getline(list, group);)
        if (controllers.empty() ||
            ("," + controllers + ",").find("," + controller + ",") != std::string::npos)
          for (std::size_t end = 0; end <= group.size(); ++end)
            if (end == group.size() || group[end] == '/')
              folders.push_back(top + (controllers.empty() ? "" : controller) +
                                group.substr(0, end) + "/");
      return folders;
    }
  } // namespace

  double
  control_group_bytes(const std::string &root)
  {
    double least = HUGE_VAL;
    for (const std::string &folder : group_folders(root, "memory"))
      for (const char *file : {"memory.max", "memory.limit_in_bytes"})
        if (double bytes = 0; std::ifstream(folder + file) >> bytes)
          least = std::min(least, bytes);
    return least;
  }

  double
  control_group_processors(const std::string &root)
  {
    // Without a limit, the quota is "max" in version 2, and -1 in version 1.
    double least = HUGE_VAL;
    for (const std::string &folder : group_folders(root, "cpu"))
      if (double quota = 0, period = 0; (std::ifstream(folder + "cpu.max") >> quota >> period ||
                                         (std::ifstream(folder + "cpu.cfs_quota_us") >> quota &&
                                          std::ifstream(folder + "cpu.cfs_period_us") >> period)) &&
                                        quota > 0)
        least = std::min(least, quota / period);
    return least;
  }
} // namespace arcwave::common
