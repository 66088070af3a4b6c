#include "base/common/control_groups.h"
#include "program/write/output_folder.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <map>

namespace
{
  /// The limit on a machine that has these files.
  double
  limit_with(const std::string                        &groups,
             const std::map<std::string, std::string> &limits,
             double (*read)(const std::string &) = arcwave::common::control_group_bytes)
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
    const double limit = read(root);
    fs::remove_all(root);
    return limit;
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

  TEST(ControlGroups, GiveTheLeastQuotaOfProcessors)
  {
    const auto read = arcwave::common::control_group_processors;
    EXPECT_EQ(limit_with("0::/pod/box\n",
                         {{"cpu.max", "max 100000"},
                          {"pod/cpu.max", "125000 50000"},
                          {"pod/box/cpu.max", "400000 100000"}},
                         read),
              2.5);
    EXPECT_EQ(limit_with("3:cpuset:/a\n2:cpu,cpuacct:/b\n",
                         {{"cpu/cpu.cfs_quota_us", "-1"},
                          {"cpu/cpu.cfs_period_us", "100000"},
                          {"cpu/a/cpu.cfs_quota_us", "1000"},
                          {"cpu/a/cpu.cfs_period_us", "100000"},
                          {"cpu/b/cpu.cfs_quota_us", "50000"},
                          {"cpu/b/cpu.cfs_period_us", "100000"}},
                         read),
              0.5);
    EXPECT_EQ(limit_with("0::/\n", {{"cpu.max", "max 100000"}}, read), HUGE_VAL);
  }
} // namespace
