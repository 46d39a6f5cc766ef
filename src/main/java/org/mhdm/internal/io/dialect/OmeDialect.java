package org.mhdm.internal.io.dialect;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.ome.OmeMetadata;
import org.mhdm.internal.io.ome.OmeXml;
import org.mhdm.internal.io.tiff.Colours;
import org.mhdm.internal.io.tiff.Directory;
import org.mhdm.internal.io.tiff.Numbers;
import org.mhdm.internal.io.tiff.Page;
import org.mhdm.internal.io.tiff.PageStack;
import org.mhdm.internal.io.tiff.PlaneOrder;
import org.mhdm.internal.io.tiff.Tag;
import org.mhdm.internal.io.tiff.TiffFile;
import org.xml.sax.InputSource;

/** Arranges the pages of an OME-TIFF, which may lie in several files. */
final class OmeDialect implements Dialect {
  /** Less would take a second, binned acquisition for a thumbnail, and drop it silently. */
  private static final int THUMBNAIL_SHRINK = 5;

  @Override
  public boolean recognises(Directory first) throws IOException {
    String description = first.text(Tag.DESCRIPTION);
    return !ImageJDescription.matches(description)
        && (description.contains("<OME") || description.contains(":OME "));
  }

  @Override
  public List<Entry> list(TiffFile file) throws IOException {
    OmeXml own = OmeXml.parse(file.first().text(Tag.DESCRIPTION));
    OmeFiles files = new OmeFiles(file, own.text("UUID"));
    OmeXml pointer = own.child("BinaryOnly");
    OmeXml root = pointer.exists() ? companion(files.sibling(pointer.text("MetadataFile"))) : own;
    List<Entry> all = new ArrayList<>();
    for (OmeXml image : imagesIn(files, root)) {
      List<Path> members = new ArrayList<>(files.others(image));
      if (pointer.exists()) {
        members.add(files.sibling(pointer.text("MetadataFile")));
      }
      all.add(Entry.spread(members, () -> open(root, image, files)));
    }
    return all;
  }

  static PageStack open(OmeXml root, OmeXml image, OmeFiles files) throws IOException {
    try {
      return arrange(root, image, files);
    } catch (IOException | RuntimeException e) {
      files.close();
      throw e;
    }
  }

  /** The description of a set, which stands in a text file or in one of its TIFFs. */
  static OmeXml companion(Path path) throws IOException {
    if (path.toString().matches("(?is).*\\.(ome|xml)")) {
      try (InputStream xml = Files.newInputStream(path)) {
        return OmeXml.parse(new InputSource(xml));
      }
    }
    try (TiffFile file = new TiffFile(path)) {
      return OmeXml.parse(file.first().text(Tag.DESCRIPTION));
    }
  }

  /** The images with planes in the opened file. Other positions have their own files. */
  private static List<OmeXml> imagesIn(OmeFiles files, OmeXml root) throws IOException {
    List<OmeXml> all = root.children("Image");
    files.recognise(all);
    List<OmeXml> here = new ArrayList<>();
    for (OmeXml image : all) {
      List<OmeXml> runs = image.child("Pixels").children("TiffData");
      if (runs.isEmpty() || runs.stream().anyMatch(files::isOpened)) {
        here.add(image);
      }
    }
    Optional<OmeXml> widest =
        here.stream()
            .max(Comparator.comparingDouble(image -> image.child("Pixels").number("SizeX", 1)));
    here.removeIf(image -> isThumbnail(image, widest.get()));
    if (here.isEmpty()) {
      throw new IOException("its OME-XML describes no image in this file; was it renamed?");
    }
    return here;
  }

  /** One plane beside an image that is several times as large. */
  private static boolean isThumbnail(OmeXml image, OmeXml other) {
    OmeXml small = image.child("Pixels");
    OmeXml large = other.child("Pixels");
    return small.children("Channel").size() <= 1
        && small.number("SizeZ", 1) * small.number("SizeT", 1) == 1
        && THUMBNAIL_SHRINK * small.number("SizeX", 1) <= large.number("SizeX", 1)
        && THUMBNAIL_SHRINK * small.number("SizeY", 1) <= large.number("SizeY", 1);
  }

  private static PageStack arrange(OmeXml root, OmeXml image, OmeFiles files) throws IOException {
    OmeXml pixels = image.child("Pixels");
    List<OmeXml> runs = pixels.children("TiffData");
    runs = runs.isEmpty() ? Collections.singletonList(OmeXml.ABSENT) : runs;
    Page first = files.page(runs.get(0), (int) runs.get(0).number("IFD", 0));
    if (first.width != pixels.number("SizeX", 0) || first.height != pixels.number("SizeY", 0)) {
      throw new IOException("its OME-XML gives another size than its pages have");
    }
    Colours colours = Colours.asMeasured(first);
    int channels = (size(pixels, "C") + first.samples - 1) / first.samples;
    ImageInfo info = PageStack.arrange(colours, channels, size(pixels, "Z"), size(pixels, "T"));
    String letters = pixels.text("DimensionOrder");
    if (!letters.matches("XY(ZCT|ZTC|CZT|CTZ|TZC|TCZ)")) {
      throw new IOException("its OME-XML gives no valid dimension order");
    }
    PlaneOrder order = new PlaneOrder(letters, channels, info.slices(), info.frames());
    Planes planes = new Planes(files, order, channels * info.slices() * info.frames());
    for (OmeXml run : runs) {
      planes.add(run, first);
    }
    WholePart whole = planes.whole(channels, info.slices(), info.frames());
    ImageInfo kept =
        PageStack.arrange(colours, channels, whole.slices, whole.frames)
            .withOmission(whole.omission);
    return new PageStack(new OmeMetadata(root, image).addTo(kept), colours, planes, 0);
  }

  private static int size(OmeXml pixels, String axis) throws IOException {
    return Numbers.size(pixels.number("Size" + axis, 1), "along " + axis);
  }

  /** For each plane, the TiffData element that names its file, and its page there. */
  private static final class Planes implements PageStack.Pages {
    private final OmeFiles files;
    private final PlaneOrder order;
    private final OmeXml[] runs;
    private final int[] numbers;

    /** The name of the first file of the set that is not there, or null. */
    private String missing;

    Planes(OmeFiles files, PlaneOrder order, int count) {
      this.files = files;
      this.order = order;
      runs = new OmeXml[count];
      numbers = new int[count];
    }

    /** Without a count, a run is one page where it names one, and else the whole file. */
    void add(OmeXml run, Page model) throws IOException {
      if (files.isMissing(run)) {
        missing = missing == null ? run.child("UUID").text("FileName") : missing;
        return;
      }
      int firstPage = (int) run.number("IFD", 0);
      double count = run.number("PlaneCount", run.text("IFD").isEmpty() ? runs.length : 1);
      count = Math.min(run.number("NumPlanes", count), files.pageCount(run) - firstPage);
      int plane =
          order.stored(
              (int) run.number("FirstC", 0),
              (int) run.number("FirstZ", 0),
              (int) run.number("FirstT", 0));
      for (int i = 0; i < count && plane >= 0 && plane < runs.length; i++, plane++) {
        if (!files.page(run, firstPage + i).sameShape(model)) {
          throw Failures.needsFiji("its planes differ in size or type");
        }
        runs[plane] = run;
        numbers[plane] = firstPage + i;
      }
    }

    WholePart whole(int channels, int slices, int frames) throws IOException {
      BitSet there = new BitSet();
      IntStream.range(0, runs.length)
          .filter(plane -> runs[order.stored(plane)] != null)
          .forEach(there::set);
      try {
        return new WholePart(channels, slices, frames, there);
      } catch (IOException e) {
        throw missing == null ? e : OmeFiles.missing(missing);
      }
    }

    @Override
    public Page get(int index) throws IOException {
      int plane = order.stored(index);
      return files.page(runs[plane], numbers[plane]);
    }

    @Override
    public void close() throws IOException {
      files.close();
    }
  }
}
