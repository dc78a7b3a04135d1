// Draws a solved sketch as SVG.
#pragma once

#include <string>

#include "rootbox/sketch.hpp"

namespace rootbox::plugin {

/// The drawing from above, as SVG, with its dimensions. Colours tell what is free, redundant or in
/// conflict.
std::string picture_of(const Sketch& sketch, const SketchResult& result);

}  // namespace rootbox::plugin
