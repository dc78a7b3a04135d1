// Sends a subcommand's report to the standard output and to the file of `-o`.
#pragma once

#include <string>
#include <vector>

#include "cli/commands.hpp"
#include "io/write/output_file.hpp"
#include "report/polylines.hpp"
#include "report/report.hpp"

namespace rootbox::plugin {

/// The file of `-o`, if there is one. Throws Error if it is an operand or the table.
OutputFile output_of(const Arguments& arguments, const std::vector<std::string>& extensions);

/// Writes to the standard output. Throws Error if that fails.
void print(const std::string& text);

/// Prints the report, writes it if the file is JSON, and returns the exit status.
int finish(const Arguments& arguments, const OutputFile& output, const Document& report,
           std::string (*table)(const Document&));

}  // namespace rootbox::plugin
