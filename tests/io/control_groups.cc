#include "common/memory.h"
#include "io/write/output_folder.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <map>

namespace
{
  /// The limit on a machine that has these files.
  double
  limit_with(const std::string &groups, const std::map<std::string, std::string> &limits)
  {
    namespace fs        = std::filesystem;
    const fs::path root = fs::temp_directory_path() / ("arcwave-root-" + std::to_string(getpid()));
    const auto     add  = [](const fs::path &file, const std::string &contents) {
      fs::create_directories(file.parent_path());
      arcwave::io::write_file(file, contents);
    };
    add(root / "proc/self/cgroup", groups);
    for (const auto &[file, contents] : limits)
      add(root / "sys/fs/cgroup" / file, contents + "\n");
    const double bytes = arcwave::common::control_group_bytes(root);
    fs::remove_all(root);
    return bytes;
  }

  TEST(ControlGroups, GiveTheLeastLimitOnTheWayToTheTop)
  {
    EXPECT_EQ(limit_with("0::/slurm/job:7/step\n", {{"slurm/memory.max", "9000"},
                                                    {"slurm/job:7/memory.max", "5000"},
                                                    {"slurm/job:7/step/memory.max", "max"},
                                                    {"slurm/other/memory.max", "1000"}}),
              5000);
    EXPECT_EQ(limit_with("5:cpu:/a\n4:memory,pids:/b/c\n0::/\n",
                         {{"memory/memory.limit_in_bytes", "9223372036854771712"},
                          {"memory/a/memory.limit_in_bytes", "1000"},
                          {"memory/b/c/memory.limit_in_bytes", "7000"}}),
              7000);
    // A container that has its own group at the top.
    EXPECT_EQ(limit_with("4:memory:/docker/1f\n", {{"memory/memory.limit_in_bytes", "3000"}}),
              3000);
    EXPECT_EQ(limit_with("0::/\n", {{"memory.max", "max"}}), HUGE_VAL);
  }
} // namespace
