// Checked casts of OCCT's objects.
#pragma once

#include <Standard_Transient.hxx>
#include <Standard_Type.hxx>

namespace rootbox::adapters {

/// Null unless the object is a T. A dynamic_cast that fails compares the names of the classes,
/// which takes several times as long.
template <class T, class Base>
const T* downcast(const Base& object) {
  const Standard_Type* wanted = STANDARD_TYPE(T).get();
  for (const Standard_Type* type = object.DynamicType().get(); type != nullptr;
       type = type->Parent().get()) {
    if (type == wanted) return static_cast<const T*>(&object);
  }
  return nullptr;
}

}  // namespace rootbox::adapters
