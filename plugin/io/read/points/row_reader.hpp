// The points or rays of a file, one at a time.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>

#include "io/read/points/line_reader.hpp"
#include "io/read/unit.hpp"

namespace rootbox::plugin {

/// Each format derives from this. All throw Error, with the line or the byte.
class RowReader {
 public:
  /// x, y and z, and for a ray also dx, dy and dz. All are finite.
  using Row = std::array<double, 6>;

  explicit RowReader(const std::filesystem::path& path) : file_(path) {}
  virtual ~RowReader() = default;
  RowReader(const RowReader&) = delete;
  RowReader& operator=(const RowReader&) = delete;

  /// None at the end of the file.
  virtual std::optional<Row> next() = 0;

  /// The unit that the file states, if any. It is known at the end of the file.
  [[nodiscard]] virtual std::optional<Unit> unit() const { return std::nullopt; }

  /// Names the place of the last row.
  [[noreturn]] void fail(const std::string& cause) const { file_.fail(cause); }

 protected:
  LineReader file_;
};

}  // namespace rootbox::plugin
