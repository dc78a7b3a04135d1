// Sets the floating-point environment that the solver's error bounds assume.
#pragma once

#include <cfenv>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace rootbox::solver {

/// While the scope lives, its thread has round-to-nearest, gradual underflow and no traps. The
/// destructor restores the host's environment, including the exception flags.
class FloatingPointScope {
 public:
#if defined(__x86_64__)
  // Doubles live in SSE registers here, but strtod and printf take their rounding mode from the x87
  // unit. Only that mode is saved: saving the whole x87 state would be many times slower.
  FloatingPointScope() : saved_(_mm_getcsr()), saved_rounding_(std::fegetround()) {
    if (saved_rounding_ != FE_TONEAREST) std::fesetround(FE_TONEAREST);
    _mm_setcsr(_MM_MASK_MASK);
  }
  ~FloatingPointScope() {
    if (saved_rounding_ != FE_TONEAREST) std::fesetround(saved_rounding_);
    _mm_setcsr(saved_);
  }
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
  int saved_rounding_;
#else
  std::fenv_t saved_{};
#endif
};

}  // namespace rootbox::solver
