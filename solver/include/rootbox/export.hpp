// Symbol visibility.
#pragma once

/// Marks what the shared libraries export. Every other symbol is hidden.
#define ROOTBOX_EXPORT __attribute__((visibility("default")))
