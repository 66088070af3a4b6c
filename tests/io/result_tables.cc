#include "program/write/result_tables.h"

#include <gtest/gtest.h>

namespace
{
  TEST(ResultTables, NoBlankHidesAFormula)
  {
    using arcwave::io::csv_text;
    for (const std::string blank : {"", " ", "  \t", "\n", "\u00A0", "\u2003 ", "\u3000", "\uFEFF"})
      {
        for (const char *formula : {"=1+1", "+A1", "-A1", "@SUM(A1)", "\uFF1D(A1)"})
          EXPECT_EQ(csv_text(blank + formula), "\"'" + blank + formula + '"');
        for (const char *name : {"a=1", "\u00C4-1", "\u2014=", "1-2"})
          EXPECT_EQ(csv_text(blank + name), '"' + blank + name + '"');
      }
    EXPECT_EQ(csv_text("  "), "\"  \"");
  }
} // namespace
