#pragma once

#if defined(__x86_64__)
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

namespace rootbox::solver {

/// Gives this thread the arithmetic that the proofs assume (round-to-nearest, gradual underflow, no
/// traps), and gives the host its own back, flags included, on the way out.
class FloatingPointScope {
 public:
#if defined(__x86_64__)
  // Doubles live in SSE registers here, and leaving the x87 state alone is many times faster.
  FloatingPointScope() : saved_(_mm_getcsr()) { _mm_setcsr(_MM_MASK_MASK); }
  ~FloatingPointScope() { _mm_setcsr(saved_); }
#else
  FloatingPointScope() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~FloatingPointScope() { std::fesetenv(&saved_); }
#endif
  FloatingPointScope(const FloatingPointScope&) = delete;
  FloatingPointScope& operator=(const FloatingPointScope&) = delete;

 private:
#if defined(__x86_64__)
  unsigned saved_;
#else
  std::fenv_t saved_{};
#endif
};

}  // namespace rootbox::solver
