// Numbers in options, repeated keys and signals.
#include "plugin/program.hpp"

namespace rootbox::testing {
namespace {

class Arguments : public Program {
 protected:
  // A strip of triangles on a fixed base, each of which may flip.
  void write_strip(int triangles) const {
    nlohmann::json file{{"version", 1}};
    const auto id = [](int i) { return "P" + std::to_string(i); };
    for (int i = 0; i < triangles + 2; ++i) {
      file["entities"].push_back({{"id", id(i)}, {"type", "point"}, {"at", {i, i % 2}}});
      if (i < 2) file["constraints"].push_back({{"type", "fixed"}, {"on", {id(i)}}});
      for (int j = i - 2; j >= 0 && j < i; ++j)
        file["constraints"].push_back({{"type", "distance"}, {"on", {id(i), id(j)}}, {"value", 2}});
    }
    write("s.json", file.dump());
  }
};

TEST_F(Arguments, AnEmptyOrBrokenNumberIsRefused) {
  write_strip(1);
  for (const std::string option :
       {"--tolerance", "--time-limit", "--threads", "--max-solutions", "--region"}) {
    for (const char* text : {" ''", " ' '", " 1x"})
      expect_refusal("sketch s.json " + option + text, "number");
  }
  expect_refusal("closest point:0,0,0 point:1,0,0 --closer-than ''",
                 "--closer-than needs a number");
  expect_refusal("closest point:0,,0 point:1,0,0", "number");
  expect_refusal("sketch s.json --max-solutions -1", "whole number");
  expect_refusal("sketch s.json --max-solutions 0", "at least 1");
}

TEST_F(Arguments, ALeadingZeroIsDecimal) {
  write_strip(4);
  EXPECT_EQ(
      run("sketch s.json --json --all --max-solutions 010 --threads 09").json()["solutions"].size(),
      10U);
  EXPECT_EQ(run("closest point:0,0,0 point:010,0,0 --json").json()["distance"], 10);
}

TEST_F(Arguments, AKeyGivenTwiceIsRefusedWithItsLine) {
  const auto point_with = [&](const std::string& more) {
    write("s.json",
          "{\"version\": 1, \"entities\": [\n"
          R"({"id": "A", "type": "point", "at": [0, 0], )" +
              more + "}]}");
  };
  point_with(R"("at" /* : */ : [5, 5])");
  expect_refusal("sketch s.json", R"(s.json: line 2: the key "at" is given twice)");
  point_with(R"("\u0061t": [5, 5])");
  expect_refusal("sketch s.json", "given twice");
  point_with(R"("comment": "\"at\": {", "comment": {"at": 1})");
  EXPECT_EQ(run("sketch s.json").status, 0);
  write("s.json", R"({"version": 1, "parameters": {"comment": 1, "comment": 2}, "entities": []})");
  expect_refusal("sketch s.json", "given twice");
}

// The program blocks on a pipe until the signal is sent, and by then it has set its handlers.
TEST_F(Arguments, AnIgnoredSignalStaysIgnored) {
  const auto status_after = [&](const std::string& signal, const std::string& trap) {
    write("run.sh", trap + "\nrm -f pipe; mkfifo pipe\n(exec 3>pipe; kill -" + signal +
                        " $$; echo 'variables x in [0, 3]; constraints x^2 = 4; end' >&3) &\n"
                        "exec \"$@\"\n");
    return run("solve pipe", "sh run.sh").status;
  };
  for (const std::string signal : {"HUP", "INT", "TERM", "QUIT"})
    EXPECT_EQ(status_after(signal, "trap '' " + signal), 0) << signal;
  EXPECT_EQ(status_after("TERM", ""), 3);
}

TEST_F(Arguments, RangeSaysWhenALimitStoppedIt) {
  write("s.mbx", "variables x[12] in [0, 1]; constraints sum(i = 1:12, x(i)^2) = 1; end");
  const Outcome outcome = run("range s.mbx --json --time-limit 0");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_TRUE(outcome.json()["ranges"].at(0)["tensor"].is_null());
}

TEST_F(Arguments, ADragThatIsStoppedIsNotComplete) {
  write("s.json", R"({"version": 1, "entities": [{"id": "A", "type": "point", "at": [0, 0]}]})");
  EXPECT_EQ(run("sketch s.json --drag A=3,4").status, 0);
  EXPECT_EQ(run("sketch s.json --drag A=3,4 --time-limit 0").status, 3);
}

}  // namespace
}  // namespace rootbox::testing
