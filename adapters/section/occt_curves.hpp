// Conics and chains of Bézier pieces as OCCT's curves, with the same parameters.
#pragma once

#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>
#include <span>

#include "section/branch.hpp"

namespace rootbox::adapters {

Handle(Geom_Curve) curve_in_space(const solver::SectionConic& conic);
/// The z of each vector is ignored.
Handle(Geom2d_Curve) curve_in_plane(const solver::SectionConic& conic);

/// Pieces with linear spans, head to tail. A joint is made C1 if that moves it by at most `limit`.
Handle(Geom_Curve) curve_in_space(std::span<const Piece> pieces, double limit);
Handle(Geom2d_Curve) curve_in_plane(std::span<const Piece> pieces, double limit);

}  // namespace rootbox::adapters
