// Reads the points of a PCD file, the format of the Point Cloud Library: text or binary.
#include <algorithm>
#include <map>

#include "io/read/points/scan_reader.hpp"
#include "report/numbers.hpp"

namespace rootbox::plugin {
namespace {

struct Field {
  Scalar scalar;
  std::uint64_t count = 1;
  std::optional<std::size_t> column;  // In the row.
};

// VIEWPOINT tells where the sensor stood. As in the Point Cloud Library, it moves no point.
class PcdReader : public ScanReader {
 public:
  PcdReader(const std::filesystem::path& path, std::size_t width) : ScanReader(path, "PCD") {
    for (require_words(1); words()[0] != "data"; require_words(1)) {
      constexpr std::array kKeywords{"version", "fields", "size",      "type",  "count",
                                     "width",   "height", "viewpoint", "points"};
      if (std::ranges::count(kKeywords, words()[0]) == 0)
        fail("this line does not belong in a PCD header");
      header_[words()[0]].assign(words().begin() + 1, words().end());
    }
    is_binary_ = words().back() == "binary";
    if (!is_binary_ && words().back() != "ascii")
      fail("compressed PCD is not read; save it with DATA ascii or DATA binary");
    read_fields(width);
    remaining_ =
        header_.contains("points") ? entry("points", 0) : entry("width", 0) * entry("height", 0);
    if (is_binary_) file_.begin_binary();
  }

  std::optional<Row> next() override {
    while (remaining_ > 0) {
      --remaining_;
      if (const Row row = read_record(); !is_empty_return(row)) return finite(row);
    }
    require_end(is_binary_);
    return std::nullopt;
  }

 private:
  std::uint64_t entry(const std::string& keyword, std::size_t index) {
    const Fields& values = header_[keyword];
    const auto value =
        index < values.size() ? parse_number<std::uint32_t>(values[index]) : std::nullopt;
    if (!value) fail("the PCD header lacks a number for '" + keyword + "'");
    return *value;
  }

  Scalar scalar_of(std::size_t index) {
    const std::string type = index < header_["type"].size() ? header_["type"][index] : "";
    const std::size_t size = entry("size", index);
    if (type == "f" && (size == 4 || size == 8)) return {Scalar::Kind::floating, size};
    if ((type != "i" && type != "u") || (size != 1 && size != 2 && size != 4 && size != 8))
      fail("the PCD header has an unknown type or size");
    return {type == "i" ? Scalar::Kind::signed_integer : Scalar::Kind::unsigned_integer, size};
  }

  void read_fields(std::size_t width) {
    constexpr std::array<std::string_view, 6> kNames{"x",        "y",        "z",
                                                     "normal_x", "normal_y", "normal_z"};
    const Fields& names = header_["fields"];
    for (std::size_t i = 0; i < names.size(); ++i) {
      fields_.push_back({is_binary_ ? scalar_of(i) : Scalar(),
                         header_.contains("count") ? entry("count", i) : 1,
                         {}});
    }
    for (std::size_t k = 0; k < width; ++k) {
      const auto i = static_cast<std::size_t>(std::ranges::find(names, kNames[k]) - names.begin());
      if (std::ranges::count(names, kNames[k]) != 1 || fields_[i].count != 1)
        fail("the PCD file needs one field '" + std::string(kNames[k]) + "'");
      fields_[i].column = k;
    }
  }

  Row read_record() {
    if (!is_binary_) require_words(1);
    Row row{};
    std::size_t word = 0;
    for (const Field& field : fields_) {
      for (std::uint64_t i = 0; i < field.count; ++i) {
        const double value = is_binary_ ? read_binary(field.scalar) : number_at(word++);
        if (field.column) row[*field.column] = value;
      }
    }
    if (!is_binary_ && word != words().size())
      fail("this point has more fields than the PCD header says");
    return row;
  }

  std::map<std::string, Fields> header_;
  std::vector<Field> fields_;
  bool is_binary_ = false;
  std::uint64_t remaining_ = 0;
};

}  // namespace

std::unique_ptr<RowReader> open_pcd(const std::filesystem::path& path, std::size_t width) {
  return std::make_unique<PcdReader>(path, width);
}

}  // namespace rootbox::plugin
