// Slices a STEP model into layers, as for printing, and lists the contours of each.
//   slice_part FILE LAYERS
#include <BRepBndLib.hxx>
#include <Bnd_Box.hxx>
#include <STEPControl_Reader.hxx>
#include <algorithm>
#include <cstdio>
#include <rootbox/rootbox.hpp>
#include <string>
#include <thread>
#include <vector>

int main(int argc, char** argv) {
  STEPControl_Reader reader;
  if (argc != 3 || reader.ReadFile(argv[1]) != IFSelect_RetDone || reader.TransferRoots() == 0) {
    std::fputs("usage: slice_part FILE.step LAYERS\n", stderr);
    return 2;
  }
  const TopoDS_Shape shape = reader.OneShape();
  Bnd_Box box;
  BRepBndLib::AddOptimal(shape, box);

  // A plane through the middle of each layer.
  const int count = std::stoi(argv[2]);
  const double thickness = (box.CornerMax().Z() - box.CornerMin().Z()) / count;
  std::vector<gp_Pln> planes;
  for (int i = 0; i < count; ++i)
    planes.emplace_back(gp_Pnt(0, 0, box.CornerMin().Z() + (i + 0.5) * thickness), gp::DZ());

  rootbox::Options options;
  options.threads = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
  const std::vector<rootbox::Section> slices =
      rootbox::slice(rootbox::Geometry(shape), planes, options);

  bool is_printable = true;
  for (std::size_t i = 0; i < slices.size(); ++i) {
    std::printf("z = %.3f:", planes[i].Location().Z());
    is_printable = is_printable && slices[i].complete;
    for (const rootbox::Contour& contour : slices[i].contours) {
      std::printf(" %s of %.3f mm;", contour.closed ? "a loop" : "an OPEN path", contour.length);
      is_printable = is_printable && contour.closed;
    }
    std::puts("");
  }
  std::puts(is_printable ? "Every slice is complete and closed" : "Some slice has a gap");
  return is_printable ? 0 : 1;
}
