#include "section/face_pairs.hpp"

#include <algorithm>
#include <atomic>
#include <map>

#include "section/natural_border.hpp"

namespace rootbox::adapters {
namespace {

using solver::CentredBox;

// Holds a face: its box, and for a plane also a slab, which keeps a slanted plane from most boxes.
struct FaceVolume {
  std::optional<CentredBox> box;  // Empty if the face is endless.
  Vec3 origin;
  Vec3 normal;  // Zero if there is no slab.
  double thickness = 0;

  [[nodiscard]] bool may_meet(const CentredBox& other) const {
    const Vec3 offset = other.centre - origin;
    const double rounding = solver::Isometry::kDistortion * (length(offset) + length(other.extent));
    return (!box || box->distance_to(other) == 0) &&
           std::abs(dot(normal, offset)) <= dot(abs(normal), other.extent) + thickness + rounding;
  }
  [[nodiscard]] FaceVolume moved(const solver::Isometry& by) const {
    return {box ? std::optional(box->moved(by)) : std::nullopt, by.point(origin), by.vector(normal),
            solver::padded(thickness + by.error_within(length(origin)))};
  }
};

FaceVolume volume_of(const Box3& box, double tolerance) {
  if (!is_bounded(box)) return {};
  return {CentredBox::around(widened(box, tolerance)), {}, {}};
}

// Edges count too, since a face's box need not hold their tolerances.
FaceVolume volume_of(const Model& model, std::size_t face, double tolerance) {
  tolerance = std::max(tolerance, model.largest_tolerance());
  FaceVolume volume = volume_of(model.bounds(face), tolerance);
  const solver::Primitive* plane = model.primitive(face);
  if (plane == nullptr || plane->kind != solver::Primitive::Kind::plane) return volume;
  return {volume.box, plane->origin, plane->axes[2], tolerance + plane->error_within(0)};
}

std::vector<std::size_t> faces_in(const Model& model, const FaceVolume& volume) {
  std::vector<std::size_t> faces;
  model.find_elements(volume, [&](std::size_t element) {
    if (model.element(element).geometry.dimension() == Dimension::surface) faces.push_back(element);
  });
  return faces;
}

// Whether a box may come within `margin` of a face.
bool may_reach(const Box3& box, const Model& model, std::size_t face, double margin) {
  if (!meets(widened(box, margin), model.bounds(face))) return false;
  const solver::Primitive* primitive = model.primitive(face);
  if (primitive == nullptr || !is_bounded(box)) return true;
  const CentredBox centred = CentredBox::around(box);
  return primitive->distance_to(centred.centre, centred.extent) <=
         margin + model.element(face).tolerance;
}

class PairFinder {
 public:
  PairFinder(const Model& a, const Model& b, double tolerance)
      : models_{&a, &b},
        tolerance_(tolerance),
        margin_(2 * std::max({tolerance, a.largest_tolerance(), b.largest_tolerance()})) {}

  // The faces of the smaller model look for those of the larger.
  [[nodiscard]] std::vector<std::array<std::size_t, 2>> find_pairs() const {
    const std::size_t k = models_[0]->element_count() <= models_[1]->element_count() ? 0 : 1;
    const Model& own = *models_[k];
    const Model& other = *models_[1 - k];
    std::vector<std::array<std::size_t, 2>> pairs;
    for (const std::size_t face : faces_in(own, volume_of(other.bounds(), margin_))) {
      for (const std::size_t found : faces_in(other, volume_of(own, face, margin_))) {
        if (may_reach(own.bounds(face), other, found, margin_) &&
            may_reach(other.bounds(found), own, face, margin_))
          pairs.push_back(k == 0 ? std::array{face, found} : std::array{found, face});
      }
    }
    std::ranges::sort(pairs);
    return pairs;
  }

  // Holds the common points of two faces.
  [[nodiscard]] Box3 region_of(std::array<std::size_t, 2> faces) const {
    const Box3 a = widened(models_[0]->bounds(faces[0]), 2 * margin_);
    const Box3 b = widened(models_[1]->bounds(faces[1]), 2 * margin_);
    return {intersection(a.x, b.x), intersection(a.y, b.y), intersection(a.z, b.z)};
  }

  // The numbers of the searches of each face's edges against the other face. An edge's two faces
  // share one.
  std::vector<std::size_t> request_hits(std::array<std::size_t, 2> faces) {
    std::vector<std::size_t> numbers;
    for (std::size_t i = 0; i < 2; ++i) {
      const auto request = [&](const Model& edges, std::size_t edge) {
        if (edges.element(edge).geometry.dimension() != Dimension::curve ||
            !may_reach(edges.bounds(edge), *models_[1 - i], faces[1 - i], tolerance_))
          return;
        const auto [known, is_new] =
            numbers_.try_emplace({i, &edges, edge, faces[1 - i]}, searches_.size());
        if (is_new) searches_.push_back(known->first);
        numbers.push_back(known->second);
      };
      for (const std::size_t edge : border_within(*models_[i], faces[i], region_of(faces)))
        request(*models_[i], edge);
      const auto [border, is_new] = natural_borders_[i].try_emplace(faces[i]);
      if (is_new) border->second = natural_border(*models_[i], faces[i]);
      for (std::size_t k = 0; border->second && k < border->second->element_count(); ++k)
        request(*border->second, k);
    }
    return numbers;
  }

  [[nodiscard]] std::size_t search_count() const { return searches_.size(); }
  BorderHits run_search(std::size_t number, solver::Budget& budget) const {
    const auto& [operand, edges, edge, face] = searches_[number];
    return hits_on_face({*edges, edge, *models_[1 - operand], tolerance_}, face, budget);
  }

 private:
  struct Search {
    std::size_t operand;  // That has the edge.
    const Model* edges;
    std::size_t edge;
    std::size_t face;

    friend auto operator<=>(const Search&, const Search&) = default;
  };

  std::array<const Model*, 2> models_;
  double tolerance_;
  double margin_;
  std::map<Search, std::size_t> numbers_;
  std::vector<Search> searches_;
  std::array<std::map<std::size_t, std::unique_ptr<const Model>>, 2> natural_borders_;
};

}  // namespace

std::vector<FaceSection> section_faces(const Model& a, const Model& b, double tolerance,
                                       const ParallelLoop& loop, solver::Budget& budget) {
  PairFinder finder(a, b, tolerance);
  const std::vector<std::array<std::size_t, 2>> pairs = finder.find_pairs();
  std::vector<std::vector<std::size_t>> requests;
  std::vector<FaceSection> sections;
  sections.reserve(pairs.size());
  for (const auto& faces : pairs) {
    requests.push_back(budget.poll() ? std::vector<std::size_t>() : finder.request_hits(faces));
    const Box3 region = finder.region_of(faces);
    const double of_faces = std::max(a.element(faces[0]).tolerance, b.element(faces[1]).tolerance);
    sections.push_back({{SectionFace(a, faces[0], region), SectionFace(b, faces[1], region)},
                        std::max(tolerance, of_faces),
                        std::max(tolerance, of_faces / kEdgeTolerance)});
  }
  std::atomic<std::uint64_t> boxes = 0;
  const auto run = [&](std::size_t count, auto work) {
    loop(count, [&](std::size_t i) {
      solver::Budget own = budget;
      work(i, own);
      boxes += own.boxes() - budget.boxes();
    });
  };
  std::vector<BorderHits> hits(finder.search_count());
  run(hits.size(),
      [&](std::size_t i, solver::Budget& own) { hits[i] = finder.run_search(i, own); });
  run(pairs.size(), [&](std::size_t i, solver::Budget& own) {
    const Box3 region = finder.region_of(pairs[i]);
    if (own.poll()) return sections[i].pending.push_back(region);
    std::vector<const BorderHits*> of_pair;
    for (const std::size_t number : requests[i]) of_pair.push_back(&hits[number]);
    trim_section(sections[i], region, of_pair, own);
  });
  budget.count(boxes);
  return sections;
}

}  // namespace rootbox::adapters
