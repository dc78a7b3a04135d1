// The message of an OCCT exception, in each supported version of OCCT.
#pragma once

#include <Standard_Failure.hxx>
#include <Standard_Version.hxx>
#include <string>

namespace rootbox::adapters {

inline std::string message_of(const Standard_Failure& failure) {
#if OCC_VERSION_MAJOR >= 8
  return failure.what();
#else
  return failure.GetMessageString();
#endif
}

}  // namespace rootbox::adapters
