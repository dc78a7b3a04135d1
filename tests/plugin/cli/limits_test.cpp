// Inputs beyond the documented limits, with 2 GB of memory and 5 seconds of processor time.
#include "plugin/program.hpp"

namespace rootbox::testing {
namespace {

std::string repeated(const std::string& text, std::size_t count) {
  std::string result;
  while (count-- > 0) result += text;
  return result;
}

class UnderACap : public Program {
 protected:
  void expect_refused(const std::string& arguments, const std::string& cause) const {
    const Outcome outcome = run(arguments, "ulimit -v 2000000 && ulimit -t 5 &&");
    EXPECT_EQ(outcome.status, 2) << cause;
    EXPECT_THAT(outcome.error, ::testing::HasSubstr(cause));
    EXPECT_EQ(std::ranges::count(outcome.error, '\n'), 1) << cause;
  }

  void expect_system_refused(const std::string& unknowns, const std::string& constraints,
                             const std::string& cause) const {
    write("big.mbx", "variables " + unknowns + "; constraints " + constraints + "; end");
    expect_refused("solve big.mbx", cause);
  }
};

TEST_F(UnderACap, AFileThatIsTooLargeIsRefused) {
  write("huge", "");
  std::filesystem::resize_file(folder / "huge", std::uintmax_t{3} << 30U);
  for (const std::string file : {" huge", " /dev/zero"}) {
    expect_refused("solve" + file, "limit of 16 MB");
    expect_refused("sketch" + file, "limit of 16 MB");
    expect_refused("intersect" + file, "limit of 512 MB");
  }
  expect_refused("closest --points huge point:0,0,0", "line 1");
}

TEST_F(UnderACap, DeepNestingIsRefused) {
  expect_system_refused("x", repeated("(", 1'000'000) + "x", "400");
  expect_system_refused("x", repeated("-", 1'000'000) + "x = 0", "400");
  write("deep.json",
        "{\"comment\": \"]]\\\"]\", /* ]] */ // ]]\n\"version\":" + repeated("[", 10'000'000));
  expect_refused("sketch deep.json", "line 2: brackets may nest only 64 deep");
}

TEST_F(UnderACap, ASystemThatUnfoldsTooFarIsRefused) {
  expect_system_refused("x[1000000]", "x(1) = 0", "4,000");
  expect_system_refused("x[100000][100000]", "x(1, 1) = 0", "million");
  expect_system_refused("x", "x^1000000000 = 1", "1,000");
  expect_system_refused("x", "for i = 1:1000000000; x = i; end", "million");
  expect_system_refused("x", "sum(i = 1:1000000000, sin(i * x)) = 0", "million");
  expect_system_refused("x", repeated("1+", 7'000'000) + "x = 0", "million");
  write("big.mbx", "constants a[900][900] = 1; variables x; constraints a * a = a; end");
  expect_refused("solve big.mbx", "million");
}

}  // namespace
}  // namespace rootbox::testing
