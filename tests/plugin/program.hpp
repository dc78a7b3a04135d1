// Runs the command line as a user does, in a folder of its own.
#pragma once

#include <gmock/gmock.h>
#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>

namespace rootbox::testing {

inline std::string contents(const std::filesystem::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

class Program : public ::testing::Test {
 protected:
  struct Outcome {
    int status = 0;
    std::string out;
    std::string error;

    [[nodiscard]] nlohmann::json json() const { return nlohmann::json::parse(out); }
  };

  void SetUp() override {
    std::string name = std::filesystem::temp_directory_path() / "rootbox-test-XXXXXX";
    ASSERT_NE(mkdtemp(name.data()), nullptr);
    folder = name;
  }
  void TearDown() override { std::filesystem::remove_all(folder); }

  /// `arguments` go through the shell, after `prefix` and the program's name.
  [[nodiscard]] Outcome run(const std::string& arguments, const std::string& prefix = "") const {
    const std::string command = "cd '" + folder.string() + "' && " + prefix +
                                " '" ROOTBOX_PROGRAM "' " + arguments + " >.out 2>.error";
    const int status = std::system(command.c_str());
    return {WEXITSTATUS(status), contents(folder / ".out"), contents(folder / ".error")};
  }

  void write(const std::string& name, const std::string& bytes) const {
    std::ofstream(folder / name, std::ios::binary) << bytes;
  }

  void expect_refusal(const std::string& arguments, const std::string& cause) const {
    const Outcome outcome = run(arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_EQ(outcome.out, "") << arguments;
    EXPECT_THAT(outcome.error, ::testing::HasSubstr(cause)) << arguments;
  }

  std::filesystem::path folder;
};

/// ASCII `text` as Windows programs save it.
inline std::vector<std::string> as_people_save(const std::string& text) {
  std::string crlf;
  for (const char c : text) crlf += c == '\n' ? "\r\n" : std::string(1, c);
  std::string padded;
  for (const char c : text) padded += c == '\n' ? "  \n" : std::string(1, c);
  std::string little_endian = "\xFF\xFE";
  std::string big_endian = "\xFE\xFF";
  for (const char c : crlf) {
    little_endian += {c, '\0'};
    big_endian += {'\0', c};
  }
  return {"\xEF\xBB\xBF" + text, padded, crlf, little_endian, big_endian};
}

}  // namespace rootbox::testing
