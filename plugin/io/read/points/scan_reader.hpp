// The readers of meshes and point clouds, and the steps that they share.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>

#include "io/read/points/row_reader.hpp"
#include "io/read/points/table_fields.hpp"

namespace rootbox::plugin {

/// A `width` of 6 asks for rays: the points with their normals.
std::unique_ptr<RowReader> open_ply(const std::filesystem::path& path, std::size_t width);
std::unique_ptr<RowReader> open_pcd(const std::filesystem::path& path, std::size_t width);
std::unique_ptr<RowReader> open_obj(const std::filesystem::path& path);
std::unique_ptr<RowReader> open_off(const std::filesystem::path& path);
std::unique_ptr<RowReader> open_text_stl(const std::filesystem::path& path);
std::unique_ptr<RowReader> open_binary_stl(const std::filesystem::path& path);
std::unique_ptr<RowReader> open_pts(const std::filesystem::path& path);
std::unique_ptr<RowReader> open_ptx(const std::filesystem::path& path);

/// The words of a line in lower case, up to a comment that starts with #.
Fields words_of(std::string_view line);
/// Whether an OBJ file may have a line that starts with this word.
bool is_obj_keyword(std::string_view word);
/// Whether `start`, the first bytes of a file of `size` bytes, is the header of a binary STL file
/// with as many triangles as fit.
bool is_binary_stl(std::string_view start, std::uintmax_t size);

/// How a number is stored in a binary file.
struct Scalar {
  enum class Kind : std::uint8_t { signed_integer, unsigned_integer, floating };
  Kind kind = Kind::floating;
  std::size_t size = 4;  ///< In bytes: 4 or 8, and for an integer also 1 or 2.
  bool is_big_endian = false;
};

class ScanReader : public RowReader {
 protected:
  /// `format` names it in messages.
  ScanReader(const std::filesystem::path& path, std::string format)
      : RowReader(path), format_(std::move(format)) {}

  /// Moves to the next line that has words. False at the end of the file.
  bool read_words();
  /// Moves to the next line that has words, and fails unless there is one with `least` or more.
  void require_words(std::size_t least);
  [[nodiscard]] const Fields& words() const { return words_; }

  /// These read words of the line. A number may be NaN or infinite, and a point may not.
  [[nodiscard]] double number_at(std::size_t index) const;
  [[nodiscard]] std::uint64_t count_at(std::size_t index) const;
  [[nodiscard]] Row point_at(std::size_t index) const;

  double read_binary(const Scalar& scalar);

  /// `row`, unless one of its numbers is not finite.
  [[nodiscard]] Row finite(const Row& row) const;
  /// An organized point cloud has three NaN where the beam did not return.
  static bool is_empty_return(const Row& row);
  /// Only blanks and padding may be left.
  void require_end(bool is_binary);
  [[noreturn]] void fail_cut_short() const;

 private:
  [[nodiscard]] const std::string& word_at(std::size_t index) const;

  std::string format_;
  Fields words_;
};

}  // namespace rootbox::plugin
