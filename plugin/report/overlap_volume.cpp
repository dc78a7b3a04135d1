#include "report/overlap_volume.hpp"

#include <BRepAlgoAPI_Common.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <Message_ProgressIndicator.hxx>
#include <ShapeFix_Solid.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Solid.hxx>
#include <chrono>

#include "query/parallel.hpp"

namespace rootbox::plugin {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

// Lets an OCCT algorithm ask whether it should stop.
class Stopper : public Message_ProgressIndicator {
 public:
  explicit Stopper(std::function<bool()> must_stop) : must_stop_(std::move(must_stop)) {}

 private:
  bool UserBreak() override { return must_stop_(); }
  void Show(const Message_ProgressScope& /*scope*/, bool /*force*/) override {}

  std::function<bool()> must_stop_;
};

// The boolean changes its operands, which other threads are reading, so it gets copies.
TopoDS_Shape solid_copy(const TopoDS_Shape& shape) {
  const TopoDS_Shape copy = BRepBuilderAPI_Copy(shape).Shape();
  if (copy.ShapeType() == TopAbs_SOLID) return copy;
  return ShapeFix_Solid().SolidFromShell(TopoDS::Shell(copy));
}

std::optional<double> volume_of(const Clash& clash, std::function<bool()> must_stop) {
  try {
    const Handle(Stopper) stopper = new Stopper(std::move(must_stop));
    BRepAlgoAPI_Common common(solid_copy(clash.a.shape), solid_copy(clash.b.shape),
                              stopper->Start());
    if (common.HasErrors() || !common.IsDone()) return std::nullopt;
    GProp_GProps properties;
    BRepGProp::VolumeProperties(common.Shape(), properties);
    // The pair is proved to overlap, so an empty result is a failure of the boolean.
    if (properties.Mass() > 0) return properties.Mass();
    return std::nullopt;
  } catch (const Standard_Failure&) {
    return std::nullopt;
  }
}

}  // namespace

void add_volumes(const Clashes& result, const ClashOptions& options, Document& report) {
  const Clock::time_point start = Clock::now();
  const auto must_stop = [&] {
    return (options.cancelled && options.cancelled()) ||
           (options.time_limit &&
            result.stats.seconds + seconds_since(start) > *options.time_limit);
  };
  std::vector<std::optional<double>> volumes(result.pairs.size());
  adapters::for_each_index(volumes.size(), options.threads, [&](std::size_t i) {
    if (result.pairs[i].relation != Relation::interfering || must_stop()) return;
    volumes[i] = volume_of(result.pairs[i], [&, begun = Clock::now()] {
      return must_stop() || seconds_since(begun) > options.pair_time_limit;
    });
  });
  Document& pairs = report["pairs"];
  for (std::size_t i = 0; const std::optional<double>& volume : volumes)
    pairs[i++]["unproved_volume"] = volume ? Document(*volume) : Document();
}

}  // namespace rootbox::plugin
