// Meshes and point clouds as the input of `closest --points`. Each holds the same four points.
#include <algorithm>
#include <array>
#include <bit>

#include "plugin/program.hpp"

namespace rootbox::testing {
namespace {

using Point = std::array<double, 3>;
constexpr std::array<Point, 4> kPoints{{{2, 2.5, 11}, {8, -2, 12}, {2, 8, -13}, {8, 8, 14}}};

std::string text_of(const Point& p) {
  return std::to_string(p[0]) + ' ' + std::to_string(p[1]) + ' ' + std::to_string(p[2]);
}

std::string rows(const std::string& before = "", const std::string& after = "") {
  std::string text;
  for (const Point& p : kPoints) text.append(before).append(text_of(p)).append(after) += '\n';
  return text;
}

template <class Number>
std::string bytes_of(Number value, std::endian order = std::endian::little) {
  auto bytes = std::bit_cast<std::array<char, sizeof(Number)>>(value);
  if (order != std::endian::native) std::ranges::reverse(bytes);
  return {bytes.begin(), bytes.end()};
}

std::string floats_of(const Point& p) {
  std::string bytes;
  for (const double x : p) bytes += bytes_of(static_cast<float>(x));
  return bytes;
}

constexpr std::array<std::size_t, 6> kCorners{0, 1, 2, 1, 3, 2};

std::string text_stl() {
  std::string text;
  for (std::size_t i = 0; i < kCorners.size(); ++i) {
    if (i % 3 == 0) text += "solid a vertex\n facet normal 0 0 1\n  outer loop\n";
    text += "\tVERTEX " + text_of(kPoints[kCorners[i]]) + '\n';
    if (i % 3 == 2) text += "  endloop\n endfacet\nendsolid\n";
  }
  return text;
}

std::string binary_stl(std::string title) {
  title.resize(80);
  std::string bytes = title + bytes_of(std::uint32_t{2});
  for (std::size_t i = 0; i < kCorners.size(); ++i) {
    if (i % 3 == 0) bytes += floats_of({0, 0, 1});
    bytes += floats_of(kPoints[kCorners[i]]);
    if (i % 3 == 2) bytes.append(2, '\0');
  }
  return bytes;
}

std::string text_ply(int vertices = 4) {
  return "ply\nformat ascii 1.0\ncomment 1 2 3\nelement vertex " + std::to_string(vertices) +
         "\nproperty float nx\nproperty float ny\nproperty float nz\nproperty float x\nproperty "
         "float y\nproperty float z\n"
         "element face 2\nproperty list uchar int vertex_indices\nend_header\n" +
         rows("0 0 -1 ") + "3 0 1 2\n3 1 3 2\n";
}

// The faces come first, and each coordinate has another type.
std::string binary_ply(std::endian order, const std::string& end = "\n") {
  std::string bytes;
  for (const char* line : {"ply",
                           order == std::endian::big ? "format binary_big_endian 1.0"
                                                     : "format binary_little_endian 1.0",
                           "element face 1", "property list uint8 int vertex_indices",
                           "element vertex 4", "property double x", "property uchar red",
                           "property float32 y", "property short z", "end_header"}) {
    bytes += line + end;
  }
  bytes += '\n' + std::string(40, '\0');  // Ten corners.
  for (const Point& p : kPoints) {
    bytes += bytes_of(p[0], order) + '\xFF' + bytes_of(static_cast<float>(p[1]), order);
    bytes += bytes_of(static_cast<std::int16_t>(p[2]), order);
  }
  return bytes;
}

std::string pcd(const std::string& data) {
  return "# .PCD v0.7\nVERSION .7\nFIELDS label x y z\nSIZE 1 4 4 4\nTYPE U F F F\nCOUNT 2 1 1 "
         "1\nWIDTH 5\nHEIGHT 1\n"
         "VIEWPOINT 1 2 3 1 0 0 0\nPOINTS 5\nDATA " +
         data + '\n';
}

// The second scanner stands at (1, 2, 3), and is turned by a right angle about z.
constexpr const char* kPtx =
    "1\n3\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n2 2.5 11 0.5\n0 0 0 "
    "0.5\n8 -2 12 0.5\n"
    "3\n1\n1 2 3\n0 1 0\n-1 0 0\n0 0 1\n0 1 0 0\n-1 0 0 0\n0 0 1 0\n1 2 3 1\n0 0 0 0.5 0 0 0\n6 -1 "
    "-16 0.5 9 9 9\n6 -7 11 0.5 9 9 9\n";

class ScanFile : public Program {
 protected:
  void expect_points(const std::string& bytes, const std::string& name = "scan") const {
    write(name, bytes);
    const Outcome outcome = run("closest --json point:0,0,0 --points " + name);
    ASSERT_EQ(outcome.status, 0) << outcome.error << bytes;
    const nlohmann::json result = outcome.json();
    std::vector<Point> points;
    for (const nlohmann::json& row : result["rows"]) points.push_back(row["point"]);
    EXPECT_THAT(points, ::testing::ElementsAreArray(kPoints)) << bytes;
  }

  void expect_text(const std::string& text, const std::string& name = "scan") const {
    expect_points(text, name);
    for (const std::string& variant : as_people_save(text)) expect_points(variant, name);
  }

  void expect_refused(const std::string& bytes, const std::string& cause,
                      const std::string& name = "scan") const {
    write(name, bytes);
    expect_refusal("closest point:0,0,0 --points " + name, cause);
  }
};

TEST_F(ScanFile, PlyGivesOnlyItsVertices) {
  expect_text(text_ply());
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    for (const char* end : {"\n", "\r\n", "\r"}) expect_points(binary_ply(order, end));
  }
}

TEST_F(ScanFile, ObjGivesOnlyItsVertices) {
  expect_text("# 1 2 3\nmtllib a.mtl\nvn 0 0 1\n" + rows("v ", " 0.5 0.5 0.5") +
              "vt 0 0 0\nf 1 2 \\\n3\nf 2//1 4//1 3//1\n");
  expect_text("v 2 \\\n2.5 11\nv 8 -2 12 # a remark\nf 1 2 3\nv 2 8 -13\nv 8 8 14\n");
}

TEST_F(ScanFile, StlGivesEachDistinctVertexOnce) {
  expect_text(text_stl());
  for (const char* title : {"", "solid part\n", "\xFF\xFE"}) expect_points(binary_stl(title));
}

TEST_F(ScanFile, OffGivesOnlyItsVertices) {
  expect_text("OFF\n# 1 2 3\n4 2 0\n" + rows() + "3 0 1 2\n3 1 3 2 255 0 0\n");
  expect_text("COFF 4 0 0\n" + rows("", " 1 1 1 1"));
}

TEST_F(ScanFile, PcdSkipsEmptyReturns) {
  expect_text(pcd("ascii") + "0 0 nan nan nan\n" + rows("7 7 "));
  std::string bytes = pcd("binary") + "ab" + floats_of({NAN, NAN, NAN});
  for (const Point& p : kPoints) bytes += "ab" + floats_of(p);
  expect_points(bytes + std::string(100, '\0'));
}

TEST_F(ScanFile, PtxRegistersEachScanAndSkipsEmptyReturns) { expect_text(kPtx); }

TEST_F(ScanFile, PtsMayHoldSeveralScans) {
  expect_text("1\n2 2.5 11 -9 1 2 3\n3\n8 -2 12 -9\n2 8 -13 -9\n8 8 14 -9\n", "scan.PTS");
  expect_text(rows(), "plain.pts");
}

TEST_F(ScanFile, NormalsMakeRays) {
  write("scan", text_ply());
  const std::string command = "intersect --json --rays scan surface:u,v,0:-9,9:-9,9";
  const nlohmann::json hits = run(command).json()["rows"];
  ASSERT_EQ(hits.size(), 3U);
  EXPECT_NEAR(hits[2]["distance"], 14, 1e-9);
  write("scan", text_stl());
  expect_refusal(command, "rays are not read from STL");
}

TEST_F(ScanFile, AWrongCountOrNumberIsRefusedWithItsPlace) {
  expect_refused(text_ply(5), "line 18: this line of the PLY file needs 5 fields");
  expect_refused(text_ply(3), "line 19: the PLY file holds more");
  expect_refused("OFF\n5 1 0\n" + rows() + "3 0 1 2\n", "OFF file is cut short");
  expect_refused("5\n" + rows(), "PTS file is cut short", "scan.pts");
  expect_refused("3\n" + rows(), "line 5: the PTS file holds more", "scan.pts");
  expect_refused("v 1 2 3\nv 1 x 3\n", "line 2: 'x' is not a number");
  expect_refused("v 1 2 3\nv 1 inf 3\n", "line 2: a coordinate is not a finite number");
  for (const std::string& whole :
       {binary_ply(std::endian::big), binary_stl(""), std::string(kPtx), text_stl()})
    expect_refused(whole.substr(0, whole.size() - (whole.ends_with("solid\n") ? 9 : 18)),
                   "is cut short", "scan.stl");
}

TEST_F(ScanFile, OtherFormatsAreRefusedByName) {
  expect_refused("LASF" + std::string(300, '\0'), "LAS");
  expect_refused("ASTM-E57" + std::string(300, '\0'), "E57");
  expect_refused("# vtk DataFile Version 3.0\nPOINTS 4 float\n" + rows(), "VTK");
  expect_refused(pcd("binary_compressed"), "compressed PCD");
  expect_refused("4OFF\n4 0 0\n" + rows("", " 2"), "OFF");
  expect_refused(rows("v ") + "cstype bezier\n", "control points", "scan.obj");
  expect_refused("4 1 0\n" + rows() + "3 0 1 2\n", "header of OFF", "scan.off");
}

}  // namespace
}  // namespace rootbox::testing
