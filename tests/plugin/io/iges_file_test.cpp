// IGES files with entities that OCCT does not transfer. Their lines are parallel to y, so the x
// axis meets each at its own x.
#include <iomanip>

#include "plugin/program.hpp"

namespace rootbox::testing {
namespace {

using ::testing::ElementsAre;

struct Entity {
  int type = 0;
  std::string parameters;
  int form = 0;
  int transformation = 0;
};

Entity line_at(int x) {
  return {110, std::to_string(x) + ".,-1.,0.," + std::to_string(x) + ".,1.,0."};
}

// The entities are D1, D3, D5 and so on.
std::string iges(const std::vector<Entity>& entities) {
  std::ostringstream text;
  const auto put = [&](const std::string& line, char section, std::size_t number) {
    text << std::left << std::setw(72) << line << section << std::right << std::setw(7) << number
         << '\n';
  };
  const auto fields = [](std::initializer_list<int> values) {
    std::ostringstream line;
    for (const int value : values) line << std::setw(8) << value;
    return line.str();
  };
  put("", 'S', 1);
  put("1H,,1H;,1Ha,1Ha,1Ha,1Ha,32,38,6,308,15,1Ha,1.,2,2HMM,1,1.,", 'G', 1);
  put("15H20240101.000000,1.E-6,100.,1Ha,1Ha,11,0;", 'G', 2);
  for (std::size_t i = 0; i < entities.size(); ++i) {
    const Entity& entity = entities[i];
    put(fields({entity.type, static_cast<int>(i + 1), 0, 0, 0, 0, entity.transformation, 0}) +
            "00000000",
        'D', 2 * i + 1);
    put(fields({entity.type, 0, 0, 1, entity.form}), 'D', 2 * i + 2);
  }
  for (std::size_t i = 0; i < entities.size(); ++i) {
    std::string line = std::to_string(entities[i].type) + ',' + entities[i].parameters + ';';
    line.resize(64, ' ');
    put(line + fields({static_cast<int>(2 * i + 1)}), 'P', i + 1);
  }
  put("S      1G      2", 'T', 1);
  return text.str();
}

class IgesFile : public Program {
 protected:
  [[nodiscard]] std::vector<long> hits(const std::string& options = "") const {
    const Outcome outcome = run(command + options);
    EXPECT_EQ(outcome.status, 0) << outcome.error;
    const nlohmann::json result = outcome.json();
    std::vector<long> places;
    for (const nlohmann::json& hit : result["hits"])
      places.push_back(std::lround(hit["a"]["u"].get<double>()));
    return places;
  }

  // Only the line at x = 1 can be read.
  void expect_loss(const std::vector<Entity>& entities, const std::string& cause) const {
    write("part", iges(entities));
    expect_refusal(command, cause);
    EXPECT_THAT(hits(" --skip-unreadable"), ElementsAre(1)) << cause;
    EXPECT_THAT(run(command + " --skip-unreadable").error, ::testing::HasSubstr(cause));
  }

  const std::string command = "intersect --json line:0,0,0:1,0,0 part";
  const Entity sphere{158, "2.,9.,0.,0."};
  const Entity note{212, "1,1,1.,1.,1,1.57,0.,0,0,0.,0.,0.,1Ha"};
};

TEST_F(IgesFile, WhatOcctDoesNotTransferIsNamedWithItsLine) {
  expect_loss({line_at(1), sphere}, "line 6: entity D3 of type 158");
  expect_loss({line_at(1), {416, "5Ha.igs", 1}}, "in another file");
  expect_loss({line_at(1), line_at(2), {412, "3,1.,0.,0.,0.,2,1,5.,5.,0.,0,0"}}, "arrays");
  expect_loss({line_at(1), {199, "1."}}, "type 199");
  expect_loss({line_at(1), {110, "2.,-1.,0.,1Hx,1.,0."}}, "entity D3 of type 110");
}

TEST_F(IgesFile, AGroupOrASubfigureKeepsItsOtherMembers) {
  expect_loss({line_at(1), sphere, {402, "2,1,3", 7}}, "type 158");
  expect_loss({line_at(0), sphere, {308, "0,1Ha,2,1,3"}, {408, "5,1.,0.,0.,1."}}, "type 158");
}

TEST_F(IgesFile, AnEntityThatWouldBeMisplacedIsLeftOut) {
  Entity moved = line_at(2);
  moved.transformation = 5;
  write("part", iges({line_at(1), moved, {124, "1.,0.,0.,5.,0.,1.,0.,0.,0.,0.,1.,0."}}));
  EXPECT_THAT(hits(), ElementsAre(1, 7));
  expect_loss({line_at(1), moved, note}, "entity D3");
  expect_loss(
      {line_at(1), line_at(2), {402, "1,3", 7, 7}, {124, "3.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0."}},
      "entity D5");
}

TEST_F(IgesFile, AnnotationsAreNoLoss) {
  write("part", iges({line_at(1), note, line_at(2), note, {402, "2,5,7", 7}}));
  EXPECT_THAT(hits(), ElementsAre(1, 2));
}

TEST_F(IgesFile, AnEntityThatAnAssociationListsIsRead) {
  write("part", iges({line_at(1), line_at(2), {402, "1,1,0,3", 16}}));
  EXPECT_THAT(hits(), ElementsAre(1, 2));
}

TEST_F(IgesFile, ASubfigureThatContainsItselfIsRefused) {
  write("part", iges({line_at(1), {308, "0,1Ha,1,5"}, {408, "3,0.,0.,0.,1."}}));
  expect_refusal(command, "contains itself");
}

}  // namespace
}  // namespace rootbox::testing
