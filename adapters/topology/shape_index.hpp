// An indexed set of shapes, under one name for all supported versions of OCCT.
#pragma once

#include <NCollection_IndexedMap.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS_Shape.hxx>

namespace rootbox::adapters {

/// Numbers shapes from 1. OCCT 8 deprecates its own alias, TopTools_IndexedMapOfShape.
using ShapeIndex = NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher>;

}  // namespace rootbox::adapters
