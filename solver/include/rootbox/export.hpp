#pragma once

/// Marks what the shared libraries export. All else in them is hidden.
#define ROOTBOX_EXPORT __attribute__((visibility("default")))
