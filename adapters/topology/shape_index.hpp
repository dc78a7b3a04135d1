#pragma once

#include <NCollection_IndexedMap.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS_Shape.hxx>

namespace rootbox::adapters {

/// Numbers shapes from 1. OCCT 8 deprecates its own name for this.
using ShapeIndex = NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher>;

}  // namespace rootbox::adapters
