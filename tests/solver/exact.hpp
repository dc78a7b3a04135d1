// 400-bit numbers from MPFR: the reference against which the tests check enclosures.
#pragma once

#include <mpfr.h>

#include <ostream>

#include "interval/interval.hpp"

namespace rootbox::solver {

class Exact {
 public:
  using Unary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
  using Binary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

  Exact(double x = 0) {  // NOLINT(google-explicit-constructor)
    mpfr_init2(value_, kBits);
    mpfr_set_d(value_, x, MPFR_RNDN);
  }
  Exact(const Exact& other) : Exact() { mpfr_set(value_, other.value_, MPFR_RNDN); }
  Exact& operator=(Exact other) {
    mpfr_swap(value_, other.value_);
    return *this;
  }
  ~Exact() { mpfr_clear(value_); }

  [[nodiscard]] Exact map(Unary f) const {
    Exact result;
    f(result.value_, value_, MPFR_RNDN);
    return result;
  }
  [[nodiscard]] Exact map(Binary f, const Exact& second) const {
    Exact result;
    f(result.value_, value_, second.value_, MPFR_RNDN);
    return result;
  }
  friend Exact operator+(const Exact& a, const Exact& b) { return a.map(mpfr_add, b); }
  friend Exact operator-(const Exact& a, const Exact& b) { return a.map(mpfr_sub, b); }
  friend Exact operator*(const Exact& a, const Exact& b) { return a.map(mpfr_mul, b); }
  friend Exact operator/(const Exact& a, const Exact& b) { return a.map(mpfr_div, b); }

  [[nodiscard]] bool is_number() const { return mpfr_number_p(value_) != 0; }
  [[nodiscard]] double rounded() const { return mpfr_get_d(value_, MPFR_RNDN); }
  [[nodiscard]] Interval enclosure() const {
    return {mpfr_get_d(value_, MPFR_RNDD), mpfr_get_d(value_, MPFR_RNDU)};
  }
  [[nodiscard]] bool lies_in(Interval x) const { return x.contains(enclosure()); }

 private:
  static constexpr mpfr_prec_t kBits = 400;

  mpfr_t value_{};
};

inline std::ostream& operator<<(std::ostream& out, Interval x) {
  out.precision(17);
  return out << '[' << x.low << ", " << x.high << ']';
}

}  // namespace rootbox::solver
