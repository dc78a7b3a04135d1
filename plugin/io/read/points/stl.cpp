// Reads each distinct vertex of an STL file once, in the order of their first use.
//
// OCCT's reader takes a word that is no number for 0, merges vertices in single precision and
// names no line, so it is not used.
#include <algorithm>
#include <set>

#include "io/read/points/scan_reader.hpp"

namespace rootbox::plugin {
namespace {

// A binary file has a title, a count, and for each triangle 12 floats and 2 spare bytes.
constexpr std::size_t kTitleSize = 80;
constexpr std::size_t kHeaderSize = kTitleSize + 4;
constexpr std::size_t kTriangleSize = 50;

class StlReader : public ScanReader {
 public:
  explicit StlReader(const std::filesystem::path& path) : ScanReader(path, "STL") {}

  std::optional<Row> next() override {
    while (const std::optional<Row> row = next_corner()) {
      if (seen_.insert({(*row)[0], (*row)[1], (*row)[2]}).second) return row;
    }
    return std::nullopt;
  }

 private:
  virtual std::optional<Row> next_corner() = 0;

  std::set<std::array<double, 3>> seen_;
};

class TextStlReader : public StlReader {
 public:
  using StlReader::StlReader;

 private:
  std::optional<Row> next_corner() override {
    constexpr std::array kKeywords{"solid",    "facet",    "outer", "endloop",
                                   "endfacet", "endsolid", "end",   "color"};
    while (read_words()) {
      const std::string& keyword = words()[0];
      is_closed_ = keyword == "endsolid" ||
                   (keyword == "end" && words().size() > 1 && words()[1] == "solid");
      if (keyword == "vertex" && words().size() <= 4) return point_at(1);
      const bool hides_vertex =
          keyword != "solid" && !is_closed_ && std::ranges::count(words(), "vertex") > 0;
      if (std::ranges::count(kKeywords, keyword) == 0 || hides_vertex)
        fail("this line does not belong in an STL file");
    }
    if (!is_closed_) fail_cut_short();
    return std::nullopt;
  }

  bool is_closed_ = false;
};

class BinaryStlReader : public StlReader {
 public:
  explicit BinaryStlReader(const std::filesystem::path& path) : StlReader(path) {
    file_.begin_binary();
    skip(kTitleSize);
    corners_ = 3 * static_cast<std::uint64_t>(read_binary({Scalar::Kind::unsigned_integer, 4}));
  }

 private:
  std::optional<Row> next_corner() override {
    if (corners_ == 0) {
      require_end(true);
      return std::nullopt;
    }
    if (corners_ % 3 == 0) skip(3 * sizeof(float));  // The normal.
    const Row row = finite({read_binary({}), read_binary({}), read_binary({})});
    if (--corners_ % 3 == 0) skip(2);
    return row;
  }

  void skip(std::size_t count) {
    std::array<char, kTitleSize> bytes{};
    if (!file_.read_bytes({bytes.data(), count})) fail_cut_short();
  }

  std::uint64_t corners_ = 0;  // Those that are still to be read.
};

}  // namespace

bool is_binary_stl(std::string_view start, std::uintmax_t size) {
  if (start.size() < kHeaderSize) return false;
  std::uintmax_t count = 0;
  for (std::size_t i = kHeaderSize; i-- > kTitleSize;)
    count = count << 8U | static_cast<unsigned char>(start[i]);
  return size == kHeaderSize + count * kTriangleSize;
}

std::unique_ptr<RowReader> open_text_stl(const std::filesystem::path& path) {
  return std::make_unique<TextStlReader>(path);
}

std::unique_ptr<RowReader> open_binary_stl(const std::filesystem::path& path) {
  return std::make_unique<BinaryStlReader>(path);
}

}  // namespace rootbox::plugin
