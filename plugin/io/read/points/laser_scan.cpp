// Reads Leica's text formats PTS and PTX. Both hold one scan after another, each with a header.
#include "io/read/points/scan_reader.hpp"

namespace rootbox::plugin {
namespace {

// A header is the count of its points.
class PtsReader : public ScanReader {
 public:
  explicit PtsReader(const std::filesystem::path& path) : ScanReader(path, "PTS") {}

  std::optional<Row> next() override {
    while (remaining_ == 0) {
      if (!read_words()) return std::nullopt;
      if (words().size() != 1) fail("the PTS file holds more points than its count says");
      remaining_ = count_at(0);
    }
    --remaining_;
    require_words(3);
    return point_at(0);
  }

 private:
  std::uint64_t remaining_ = 0;
};

// A header has the columns and rows of the grid, the scanner's position and axes, and the 4 x 4
// matrix that takes the row vector (x, y, z, 1) from the scanner's frame to the registered one.
class PtxReader : public ScanReader {
 public:
  explicit PtxReader(const std::filesystem::path& path) : ScanReader(path, "PTX") {}

  std::optional<Row> next() override {
    while (remaining_ > 0 || read_header()) {
      if (remaining_ == 0) continue;
      --remaining_;
      require_words(3);
      const Row local = point_at(0);
      if (local == Row{}) continue;  // The beam did not return.
      Row row = matrix_[3];
      for (std::size_t i = 0; i < 3; ++i) {
        for (std::size_t k = 0; k < 3; ++k) row[k] += local[i] * matrix_[i][k];
      }
      return finite(row);
    }
    return std::nullopt;
  }

 private:
  bool read_header() {
    if (!read_words()) return false;
    if (words().size() != 1) fail("the PTX file holds more points than its header says");
    const std::uint64_t columns = count_at(0);
    require_words(1);
    const std::uint64_t rows = count_at(0);
    if (rows != 0 && columns > UINT64_MAX / rows) fail("the PTX grid is too large");
    remaining_ = columns * rows;
    for (int line = 0; line < 4; ++line) require_words(3);  // The matrix repeats these.
    for (std::size_t i = 0; i < matrix_.size(); ++i) {
      require_words(4);
      matrix_[i] = point_at(0);
      if (number_at(3) != (i == 3 ? 1 : 0))
        fail("the last column of a PTX matrix must be 0, 0, 0, 1");
    }
    return true;
  }

  std::uint64_t remaining_ = 0;
  std::array<Row, 4> matrix_{};
};

}  // namespace

std::unique_ptr<RowReader> open_pts(const std::filesystem::path& path) {
  return std::make_unique<PtsReader>(path);
}

std::unique_ptr<RowReader> open_ptx(const std::filesystem::path& path) {
  return std::make_unique<PtxReader>(path);
}

}  // namespace rootbox::plugin
