#include "io/mutations.h"

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;
  using ::testing::Contains;
  using ::testing::HasSubstr;
  using ::testing::IsEmpty;

  constexpr double start = -1e-6, step = 1.25e-8;

  double
  burst(const double time)
  {
    return std::sin(2 * io::pi * 5e6 * time) * std::exp(-std::pow((time - 1e-6) / 4e-7, 2));
  }

  /// A row for each of 400 samples. In `form`, K is the sample's number and V its value; T is its
  /// time in seconds, U in microseconds, and R in seconds with three digits.
  std::string
  sample_rows(const std::string &form, const int first = 0, const int end = 400)
  {
    std::string text;
    for (int k = first; k < end; ++k)
      for (const char c : form + "\n")
        {
          const double time = start + k * step;
          text += c == 'K' ? std::to_string(k) :
                  c == 'V' ? io::to_text(burst(time), 10) :
                  c == 'T' ? io::to_text(time, 10) :
                  c == 'U' ? io::to_text(1e6 * time, 10) :
                  c == 'R' ? io::to_text(time, 3) :
                             std::string{c};
        }
    return text;
  }

  io::Problem
  read_signal(const std::string &table, const Settings &entries = {})
  {
    return read_files({{"p.prm", pulse_with(entries)}, {"s.csv", table}});
  }

  double
  error_of(const io::Problem &problem, const double time_unit = 1)
  {
    double error = 0;
    for (int k = 0; k < 200; ++k)
      error = std::max(
        error, std::abs(problem.signal.value().value(k * 1.1e-8 / time_unit) - burst(k * 1.1e-8)));
    return error;
  }

  const std::string tektronix_beside = sample_rows("\"Record Length\",400,\"Points\",T,V", 0, 1) +
                                       sample_rows("sample interval,1.25e-8,s,T,V", 1, 2) +
                                       sample_rows("horizontal units,s,,T,V,", 2, 3) +
                                       sample_rows(",,,  T,  V,", 3);
  const std::string rigol =
    "X,CH1,Start,Increment,\nSequence,Volt,-1e-06,1.25e-08,\n" + sample_rows("K,V,");

  TEST(SignalFiles, LayoutsGiveTheSameSignal)
  {
    for (const std::string &table : {
           "time,value\n" + sample_rows("T,V"),
           "value,note,time\n" + sample_rows("V,ok,T"),
           "2024\ntime,value\n" + sample_rows("T,V", 0, 100) + "\n# half\ntime,value\n" +
             sample_rows("T,V", 100),
           "time,value\nsecond,Volt\n" + sample_rows("T,V"),
           "Time (s),Voltage (V)\n" + sample_rows("T, V"),
           "Time (s)\tChannel A\n" + sample_rows("T\tV"),
           "Zeit [s];Spannung [V]\n" + replaced(sample_rows("T;V"), ".", ","),
           sample_rows("T,V"),
           sample_rows("  T   V"),
           "# t [us] u [V]\n" + sample_rows("U,V"),
           "time_us,ch1\n" + sample_rows("U,V"),
           "Time [\u00B5s],CH1\n" + sample_rows("U,V"),
           "Time,Channel A\n(us),(V)\n\n" + sample_rows("U,V"),
           "time,value\nmicroseconds,counts\n" + sample_rows("U,V"),
           "sample,time,ch1\n" + sample_rows("K,T,V"),
           "Model,MSO54\nTime,12:30:05\n\nHorizontal Units,s\nSample Interval,1.25e-08\n"
           "Record Length,400\nLabel,\nTIME,CH1\n" +
             sample_rows("T,V"),
           "Horizontal Units,us\nRecord Length,400\nTIME,CH1\n" + sample_rows("U,V"),
           tektronix_beside,
           rigol,
           "X,CH1,Start,Increment,\nSequence,Volt,-1e-06,1.25e-08,\n" + sample_rows(",V,"),
           "X,CH1,\nSecond,Volt,\n" + sample_rows("T,V,"),
           "CH1(V),t0 = -1e-06s, tInc = 1.25e-08,\n" + sample_rows("V,,"),
           "x-axis,1\nsecond,Volt\n" + sample_rows("T,V"),
           "Points:,400\nXInc:,1.25e-08\nXOrg:,-1e-06\nXUnits:,second\nData:,\n" + sample_rows("V"),
           "LECROYWR,1,Waveform\nSegments,1,SegmentSize,400\nSegment,TrigTime,TimeSinceSegment1\n"
           "#1,24-Feb-2016 16:34:36,0\nTime,Ampl\n" +
             sample_rows("T,V"),
           "Record Length,Analog:400\nSource,CH1\nSecond,Value\n" + sample_rows("T,V"),
           ",Time (s),CH1\n" + sample_rows("K,T,V"),
           "Sample rate,80 MHz\nStart,-1e-6\nCH1\n" + sample_rows("V"),
           "Time [\xB5s],CH1\n" + sample_rows("U,V"),
           "Start:,0\nXInc:,1.25e-08\nXOrg:,-1e-06\nTime:,10:11:12\nData:,\n" + sample_rows("V"),
           "# dt = 12.5 ns\n# t0: -1 us\n" + sample_rows("V"),
           "dt,12.5,ns\nt0,-1,us\nSample rate,80,MHz\nvalue\n" + sample_rows("V"),
           "Date,Time (s),CH1\n" + sample_rows("2024-03-01,T,V"),
           "LabVIEW "
           "Measurement\t\nTime\t10:11:12.3\nX_Dimension\tTime\nX0\t-1e-6\nDelta_X\t1.25e-8\n"
           "X_Value\tVoltage\tComment\n" +
             sample_rows("T\tV"),
           "X_Dimension\tTime\nX0\t-1e-6\nDelta_X\t1.25e-8\nX_Value\tVoltage\tComment\n" +
             sample_rows("\tV"),
           "dt (ns),12.5\nt0 (us),-1\n" + sample_rows("V"),
           "in s,C1 in V\n" + sample_rows("T,V"),
         })
      {
        SCOPED_TRACE(table.substr(0, 200));
        const io::Problem problem = read_signal(table);
        EXPECT_LT(error_of(problem), 1e-7);
        EXPECT_THAT(problem.warnings, IsEmpty());
      }
  }

  TEST(SignalFiles, AChannelIsChosen)
  {
    for (const std::string &table :
         {"Time,CH1,CH2 (V)\n" + sample_rows("T,0.5,V"),
          "X,CH1,CH2,Start,Increment\nSequence,Volt,Volt,-1e-6,1.25e-8\n" + sample_rows("K,0.5,V"),
          "CH1(V),CH2(V),t0 = -1e-06s, tInc = 1.25e-08\n" + sample_rows("0.5,V")})
      {
        EXPECT_LT(error_of(read_signal(table, {{"Pulse/Signal column", "ch2"}})), 1e-7);
        EXPECT_REFUSED(read_signal(table), "set Signal column");
        EXPECT_REFUSED(read_signal(table, {{"Pulse/Signal column", "CH3"}}), "no channel 'CH3'");
      }
    EXPECT_LT(error_of(read_signal(sample_rows("T,0,V"), {{"Pulse/Signal column", "3"}})), 1e-7);
  }

  TEST(SignalFiles, TimesAreNeverMisreadInSilence)
  {
    const Settings    microseconds{{"Pulse/Time step", "0.01"}, {"Pulse/End time", "5"}};
    const io::Problem kept = read_signal("time [us],value\n" + sample_rows("U,V"), microseconds);
    EXPECT_LT(error_of(kept, 1e-6), 1e-7);
    EXPECT_THAT(kept.remarks, Contains(HasSubstr("stay in us")));
    EXPECT_THAT(read_signal("time [us],value\n" + sample_rows("U,V")).remarks,
                Contains(HasSubstr("from us to seconds")));
    EXPECT_REFUSED(read_signal(sample_rows("U,V")), "units may differ; set Time scale");
    EXPECT_REFUSED(read_signal(rigol, microseconds), "units may differ");
    EXPECT_REFUSED(read_signal("time [ticks],value\n" + sample_rows("T,V")),
                   "'ticks' of the times");
    EXPECT_REFUSED(read_signal("time [ms],value\n" + sample_rows("U,V"),
                               {{"Pulse/End time", "0.08"}, {"Pulse/Time step", "1e-3"}}),
                   "may be in seconds, or in 'ms'");
    EXPECT_THAT(read_signal("time,value [mV]\n" + sample_rows("T,V")).warnings,
                Contains(HasSubstr("'mV' of the values")));
    EXPECT_THAT(read_signal(rigol, {{"Pulse/Delay", "-1e-6"}}).warnings,
                Contains(HasSubstr("traces begin at 0")));
    EXPECT_THAT(read_signal(rigol, {{"Pulse/Delay", "1e-5"}}).warnings,
                Contains(HasSubstr("after End time")));
    EXPECT_THAT(read_signal(sample_rows("T,3")).warnings, Contains(HasSubstr("jumps from 0 to 3")));

    EXPECT_LT(error_of(read_signal(sample_rows("U,V"), {{"Pulse/Time scale", "1e-6"}})), 1e-7);
    EXPECT_REFUSED(read_signal(rigol, {{"Pulse/Time scale", "1.25e-8"}}), "file's own step");
    EXPECT_REFUSED(read_signal(sample_rows("V"), {{"Pulse/Time scale", "8e7"}}),
                   "time between samples");
    for (const std::string &table : {sample_rows("V"), "index,value\n" + sample_rows("K,V")})
      {
        EXPECT_REFUSED(read_signal(table), "no times");
        EXPECT_LT(
          error_of(read_signal(table, {{"Pulse/Time scale", "1.25e-8"}, {"Pulse/Delay", "-1e-6"}})),
          1e-7);
      }
  }

  TEST(SignalFiles, RoundedTimesAreFitted)
  {
    const io::Problem problem = read_signal("time,value\n" + sample_rows("R,V"));
    EXPECT_LT(error_of(problem), 0.02);
    EXPECT_THAT(problem.remarks, Contains(HasSubstr("rounded times")));
    for (const char *form : {"T,V", "R,V", "K,V"})
      {
        EXPECT_REFUSED(read_signal(sample_rows(form, 0, 200) + sample_rows(form, 201)), "unevenly")
          << form;
        EXPECT_REFUSED(read_signal(sample_rows(form, 0, 200) + sample_rows(form, 199)), "unevenly")
          << form;
      }
  }

  TEST(SignalFiles, NoiseIsFilteredAndReported)
  {
    std::mt19937_64                  random(1);
    std::normal_distribution<double> noise(0.4, 0.01);
    std::string                      table = "time,value\n";
    for (int k = -100'000; k < 100'000; ++k)
      table +=
        io::to_text(k * 2e-9, 8) + "," + io::to_text(burst(k * 2e-9) + noise(random), 3) + "\n";
    const io::Problem problem = read_signal(table);
    EXPECT_LT(error_of(problem), 0.015);
    EXPECT_THAT(problem.remarks, Contains(HasSubstr("offset of 0.4 ")));
    EXPECT_THAT(problem.remarks, Contains(HasSubstr("Highest frequency")));
    EXPECT_THAT(problem.warnings, IsEmpty());

    const io::Problem set = read_signal(rigol, {{"Pulse/Highest frequency", "9e6"}});
    EXPECT_LT(error_of(set), 1e-4);
    EXPECT_THAT(set.remarks, Contains(HasSubstr("Highest frequency 9e+06")));
    EXPECT_THAT(read_signal(rigol, {{"Pulse/Highest frequency", "3e6"}}).warnings,
                Contains(HasSubstr("reaches above")));
    EXPECT_REFUSED(read_signal(rigol, {{"Pulse/Highest frequency", "9"}}), "at least");
  }

  TEST(SignalFiles, ClippingIsToldFromRounding)
  {
    const auto warnings = [](const double limit, const double spacing) {
      std::string table = "time,value\n";
      for (int k = 0; k * spacing < 3e-6; ++k)
        table +=
          io::concatenate(io::to_text(k * spacing, 8), ",",
                          std::round(60 * std::clamp(burst(k * spacing), -limit, limit)), "\n");
      return read_signal(table).warnings;
    };
    for (const double spacing : {1e-8, 1e-9, 1e-10})
      EXPECT_THAT(warnings(1, spacing), IsEmpty()) << spacing;
    for (const double spacing : {1e-8, 1e-9, 1e-10})
      EXPECT_THAT(warnings(0.6, spacing), Contains(HasSubstr("clipped"))) << spacing;
  }

  TEST(SignalFiles, BadOnesAreRefused)
  {
    const std::string header = "time,value\n", head = header + sample_rows("T,V", 0, 9);
    for (const auto &bad : Settings{
           {"time,value\n0,0\n1,1\n3,0\n4,0", "unevenly"},
           {"time,value\n0,0\n1e-7,1\n2e-7,-1\n3e-7,0", "too coarsely"},
           {header, "no samples"},
           {"time\n" + sample_rows("T"), "no column of values"},
           {header + sample_rows("T,V") + sample_rows("T,V"), "one record only"},
           {header + "O.0,0\n" + sample_rows("T,V"), "s.csv:2: 'O.0'"},
           {head + sample_rows("T,", 9, 10) + sample_rows("T,V", 10),
            "s.csv:11: the column 'value' has no value"},
           {head + sample_rows("T,inf", 9, 10) + sample_rows("T,V", 10), "s.csv:11: 'inf'"},
           {head + sample_rows("T,9.9e37", 9, 10) + sample_rows("T,V", 10),
            "s.csv:11: '9.9e37' marks"},
           {header + replaced(sample_rows("K,V"), ".", ","), "decimal commas"},
           {header + sample_rows("T,V") + "Mean,0", "s.csv:402: the row 'Mean'"},
           {head + "#REF!,#REF!\n" + sample_rows("T,V", 10), "s.csv:11: '#REF!'"},
           {"dt,1e-8\n#N/A\n" + sample_rows("V"), "s.csv:2: '#N/A'"},
           {"dt,1e-8\n" + sample_rows("V", 0, 9) + "\n" + sample_rows("V", 10),
            "s.csv:11: a sample may be missing"},
           {"dt,1e-8\nSample rate,80 MHz\n" + sample_rows("V"), "s.csv:2: this setting gives"},
           {"X,CH1,Start,Increment\n" + sample_rows("K,V"), "'increment' has no value"},
           {"dt,1e-8\nHorizontal Offset,-2e-6\n" + sample_rows("V"), "moves the trigger"},
           {"Start,100\nXInc,1e-8\n" + sample_rows("V"), "the number of a sample"},
           {"X (Hz),value\n" + sample_rows("K,V"), "spectrum"}})
      EXPECT_REFUSED(read_signal(bad.first), bad.second) << bad.first.substr(0, 100);
    EXPECT_THAT(read_signal(header + sample_rows("T,", 0, 2) + sample_rows("T,V", 2)).remarks,
                Contains(HasSubstr("left out at its ends, 2")));
    EXPECT_LT(error_of(read_signal(
                "a,b,c\n" + sample_rows("V,K,T") + "Mean,0",
                {{"Signal file/Columns", "value, -, time"}, {"Signal file/Skip lines", "402"}})),
              1e-7);
  }

  TEST(SignalFiles, SurviveMutations)
  {
    // Short ones, so that the accidents often hit the header.
    const std::string pulse = "0,0\n1,1\n2,6\n3,15\n4,20\n5,15\n6,6\n7,1\n8,0\n";
    for (const std::string &table :
         {"X,CH1,Start,Increment,\nSequence,Volt,-1e-06,1e-07,\n" + pulse,
          "Sample Interval,1e-7\n# Time (us),CH1\n(us),(mV)\n" + pulse, tektronix_beside,
          sample_rows("R,V")})
      expect_mutations_survived({{"p.prm", pulse_with({})}, {"s.csv", table}}, 1);
  }
} // namespace
