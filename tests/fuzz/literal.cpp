// Operands such as line:0,0,0:1,0,0 and curve:t,sin(t):0,6.
#include "report/literal.hpp"

#include "fuzz/target.hpp"

void read_input(const std::string& bytes) { rootbox::plugin::read_literal(bytes); }
