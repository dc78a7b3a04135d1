// Symbol visibility.
#pragma once

/// Marks what the shared libraries export. Every other symbol is hidden.
#if !defined(_WIN32)
#define ROOTBOX_EXPORT __attribute__((visibility("default")))
#elif defined(ROOTBOX_IS_BEING_BUILT)
#define ROOTBOX_EXPORT __declspec(dllexport)
#else
#define ROOTBOX_EXPORT  // Only data would need `dllimport`, and none is exported.
#endif
