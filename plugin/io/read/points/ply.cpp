// Reads the vertices of a PLY file: text, or binary in either byte order.
#include <algorithm>
#include <map>

#include "io/read/points/scan_reader.hpp"

namespace rootbox::plugin {
namespace {

struct Property {
  Scalar value;
  std::optional<Scalar> length;       // Of a list.
  std::optional<std::size_t> column;  // In the row, if it is a coordinate of a vertex.
};

struct Element {
  bool is_vertex = false;
  std::uint64_t remaining = 0;
  std::vector<Property> properties;
};

class PlyReader : public ScanReader {
 public:
  PlyReader(const std::filesystem::path& path, std::size_t width)
      : ScanReader(path, "PLY"), width_(width) {
    require_words(1);
    for (require_words(1); words()[0] != "end_header"; require_words(1)) read_header_line();
    if (!has_format_) fail("the PLY header has no line 'format'");
    check_vertex_properties();
    if (is_binary_) file_.begin_binary();
  }

  // The other elements are read too, since only they show a wrong count of vertices.
  std::optional<Row> next() override {
    for (; current_ < elements_.size(); ++current_) {
      Element& element = elements_[current_];
      while (element.remaining > 0 && !element.properties.empty()) {
        --element.remaining;
        const Row row = read_record(element);
        if (element.is_vertex && !is_empty_return(row)) return finite(row);
      }
    }
    require_end(is_binary_);
    return std::nullopt;
  }

 private:
  void read_header_line() {
    const std::string& keyword = words()[0];
    if (keyword == "format" && words().size() > 1 && elements_.empty()) {
      is_big_endian_ = words()[1] == "binary_big_endian";
      is_binary_ = is_big_endian_ || words()[1] == "binary_little_endian";
      has_format_ = is_binary_ || words()[1] == "ascii";
      if (!has_format_) fail("this is no format of PLY");
    } else if (keyword == "element") {
      const std::uint64_t count = count_at(2);
      elements_.push_back({words()[1] == "vertex", count, {}});
    } else if (keyword == "property" && !elements_.empty()) {
      elements_.back().properties.push_back(read_property());
    } else if (keyword != "comment" && keyword != "obj_info") {
      fail("this line does not belong in a PLY header");
    }
  }

  [[nodiscard]] Property read_property() const {
    constexpr std::array<std::string_view, 6> kNames{"x", "y", "z", "nx", "ny", "nz"};
    if (words().size() >= 5 && words()[1] == "list") return {scalar_at(3), scalar_at(2), {}};
    if (words().size() < 3) fail("a PLY property needs a type and a name");
    const auto column =
        static_cast<std::size_t>(std::ranges::find(kNames, words()[2]) - kNames.begin());
    return {scalar_at(1), {}, column < width_ ? std::optional(column) : std::nullopt};
  }

  [[nodiscard]] Scalar scalar_at(std::size_t index) const {
    static const std::map<std::string_view, std::size_t> sizes{
        {"char", 1},  {"int8", 1},  {"short", 2},   {"int16", 2},  {"int", 4},    {"int32", 4},
        {"int64", 8}, {"float", 4}, {"float32", 4}, {"double", 8}, {"float64", 8}};
    const std::string_view name = words()[index];
    const bool is_unsigned = name.starts_with('u');
    const auto size = sizes.find(name.substr(is_unsigned ? 1 : 0));
    if (size == sizes.end()) fail("this is no type of PLY");
    const Scalar::Kind integer =
        is_unsigned ? Scalar::Kind::unsigned_integer : Scalar::Kind::signed_integer;
    const bool is_floating = name.starts_with("float") || name == "double";
    return {is_floating ? Scalar::Kind::floating : integer, size->second, is_big_endian_};
  }

  void check_vertex_properties() const {
    if (std::ranges::none_of(elements_, &Element::is_vertex)) fail("the PLY file has no vertices");
    for (const Element& element : elements_) {
      for (std::size_t k = 0; element.is_vertex && k < width_; ++k) {
        if (std::ranges::count(element.properties, std::optional(k), &Property::column) != 1) {
          fail(std::string("a PLY vertex needs one each of the properties ") +
               (k < 3 ? "x, y and z" : "nx, ny and nz to be a ray"));
        }
      }
    }
  }

  Row read_record(const Element& element) {
    constexpr double kLongestList = 0x1p32;  // Its length is at most a uint.
    if (!is_binary_) require_words(1);
    std::size_t field = 0;
    const auto read = [&](const Scalar& scalar) {
      return is_binary_ ? read_binary(scalar) : number_at(field++);
    };
    Row row{};
    for (const Property& property : element.properties) {
      const double length = property.length ? read(*property.length) : 1;
      if (!(length >= 0 && length < kLongestList)) fail("a PLY list has an impossible length");
      for (auto i = static_cast<std::uint64_t>(length); i > 0; --i) {
        const double value = read(property.value);
        if (property.column) row[*property.column] = value;
      }
    }
    // Some programs add a colour to a face and do not declare it.
    if (!is_binary_ && element.is_vertex && field != words().size())
      fail("this vertex has more fields than the PLY header says");
    return row;
  }

  std::size_t width_;
  bool has_format_ = false;
  bool is_binary_ = false;
  bool is_big_endian_ = false;
  std::vector<Element> elements_;
  std::size_t current_ = 0;
};

}  // namespace

std::unique_ptr<RowReader> open_ply(const std::filesystem::path& path, std::size_t width) {
  return std::make_unique<PlyReader>(path, width);
}

}  // namespace rootbox::plugin
