package org.mhdm.internal.pipeline;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Frames;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSink;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Closeup;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.Tiles;
import org.mhdm.internal.opencl.Device;
import org.mhdm.internal.opencl.DeviceException;
import org.mhdm.internal.report.Clipping;
import org.mhdm.internal.report.Observations;
import org.mhdm.internal.report.Projection;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.uncertainty.InputNoise;
import org.mhdm.internal.uncertainty.PropagatedNoise;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.internal.verdict.Verdict;
import org.mhdm.model.Option;
import org.mhdm.model.OutputType;

/** A model's work on one image, as pieces that any thread or machine can restore in any order. */
public final class Plan implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The iterate before, the scale, and a cropped copy, which writing the stacks holds as well. */
  private static final int STACK_BYTES = 3 * Float.BYTES;

  /** The most voxels of a preview in a channel, and the least side that this leaves a deep one. */
  private static final int PREVIEW_VOXELS = 1 << 20;

  private static final int PREVIEW_SIDE = 96;

  private final Model model;
  private final ImageInfo image;
  private final EnumSet<Product> products;

  /** As {@link Outputs#needsPictures}. */
  private final boolean pictures;

  /** For each channel, its {@link PixelSource#gaps} or null. */
  private final ArrayList<String> gaps = new ArrayList<>();

  /** By channel, what the tiles of the plane or volume that was last tiled share. */
  private transient Shared[] shared;

  /** The plan for these products. An image that the model does not suit is refused. */
  public Plan(Model model, PixelSource source, Set<Product> products) {
    this(model, source, products, false);
  }

  Plan(Model model, PixelSource source, Set<Product> products, boolean pictures) {
    this.model = model;
    this.pictures = pictures;
    Input input = new Input(source, model.settings());
    this.image = input.info();
    this.products = EnumSet.copyOf(products);
    model.requireFitFor(image);
    for (int c = 0; c < image.channels(); c++) {
      gaps.add(input.gaps(c).orElse(null));
    }
  }

  /** The image, with its axes as the settings have them. */
  public ImageInfo image() {
    return image;
  }

  /** The shape of a product, given that of its single picture: the image's or the PSF's. */
  ImageInfo info(Product product, ImageInfo picture) {
    if (product == Product.RESTORED
        && model.settings().get(Option.OUTPUT_TYPE) == OutputType.INPUT) {
      return picture;
    }
    ImageInfo floats = picture.withType(PixelType.FLOAT);
    return product.hasSteps() ? new StepAxis(floats, model.steps()).info(product) : floats;
  }

  /** The bytes of this heap that pieces can have beside results of so many bytes. */
  long bytesBeside(double held) {
    double untiled = 0;
    for (int c = 0; c < image.channels(); c++) {
      int[] size = Intervals.dimensionsAsIntArray(block(0));
      untiled = Math.max(untiled, bytes(c, wantsUncertainty(), size));
    }
    return (long) (Memory.available(untiled + held) - held);
  }

  /** Returns how many of these pieces can be restored at a time within so many bytes. */
  int atOnce(List<Piece> pieces, long bytes) {
    double most = 0;
    for (Piece piece : pieces) {
      int[] size = Intervals.dimensionsAsIntArray(piece.padded);
      most = Math.max(most, bytes(piece.channel, piece.uncertainty, size));
    }
    return (int) Math.max(1, bytes / (most + Memory.SCRATCH_BYTES));
  }

  /** The pieces, each of which can be restored within so many bytes. Too few bytes are refused. */
  public List<Piece> pieces(long bytes) {
    return pieces(bytes, null);
  }

  /** The same pieces, which a device must hold too unless it is null. */
  List<Piece> pieces(long bytes, Device device) {
    List<Piece> pieces = new ArrayList<>();

    for (int frame = 0; frame < image.frames(); frame++) {
      for (int slice = 0; slice < image.slices(); slice += (int) block(0).dimension(2)) {
        for (int c = 0; c < image.channels(); c++) {
          if (products.contains(Product.RESTORED) || wantsStacks()) {
            pieces.addAll(tiling(c, false, block(slice), bytes, device).pieces(c, frame));
          }
          // The map has tiles of its own, so the result's tiles and pixels are the same without it.
          if (wantsUncertainty()) {
            tiling(c, true, block(slice), bytes, device)
                .pieces(c, frame)
                .forEach(piece -> pieces.add(piece.forUncertainty()));
          }
        }
      }
    }
    return pieces;
  }

  /**
   * Restores a piece into the sinks of the image-sized products, and returns what was seen of it.
   */
  public Observations restore(
      Piece piece, PixelSource source, Map<Product, ? extends PixelSink> sinks, Task task) {
    if (piece.uncertainty) {
      Volume map = core(uncertainty(piece, source, task), piece);
      sinks.get(Product.UNCERTAINTY).write(piece.channel, piece.frame, piece.core, scaled(map));
      return Observations.NONE;
    }
    Tiles tiles = tiles(piece, source, task);
    Volume block = read(piece, source);
    boolean pictured = pictures && Observations.isPictured(image, piece.channel, piece.frame);
    Projection input = pictured ? new Projection(image, block, piece.padded, piece.core) : null;
    Closeup closeup = pictured && lacksCloseup(piece) ? new Closeup(core(block, piece)) : null;
    StepWriter writer =
        wantsStacks()
            ? new StepWriter(
                stack(sinks.get(Product.IMAGE_SCALES), piece),
                stack(sinks.get(Product.IMAGE_ITERATES), piece))
            : null;
    Volume[] last = new Volume[1];
    tiles.restore(
        block,
        piece.padded,
        writer != null || closeup != null,
        task,
        (padded, step) -> {
          Volume iterate = core(padded, piece);
          last[0] = step == model.findings().get(piece.channel).stopStep() ? iterate : null;
          if (closeup != null) {
            closeup.add(iterate);
          }
          if (writer != null) {
            writer.accept(iterate, step);
          }
        });
    Volume restored = writer != null ? writer.fillTo(model.steps()) : last[0];
    if (!products.contains(Product.RESTORED)) {
      return Observations.NONE;
    }
    restored = scaled(restored);
    Clipping clipped = Clipping.round(restored.values(), info(Product.RESTORED, image).type());
    Projection result = pictured ? new Projection(image, restored, piece.core, piece.core) : null;
    sinks.get(Product.RESTORED).write(piece.channel, piece.frame, piece.core, restored);
    return new Observations(piece.channel, clipped, input, result, closeup);
  }

  /**
   * Returns whether a piece is to show the steps, since it holds the middle and the fit has not
   * shown them.
   */
  private boolean lacksCloseup(Piece piece) {
    Findings found = model.findings().get(piece.channel);
    return found.closeup() == null
        && found.verdict() != Verdict.UNCHANGED
        && Intervals.contains(piece.core, Grids.middle(image.interval(), 1, 1, 1));
  }

  /** The side of the largest preview of this depth that is still quick. */
  public static int previewSide(int depth) {
    return Math.max(PREVIEW_SIDE, (int) Math.sqrt(PREVIEW_VOXELS / (double) depth));
  }

  /**
   * Restores a slice's part, or a volume's in all its slices, as a tile. In a volume it has half
   * the margin, which is quicker.
   *
   * @param factor on the strength, with the model's fit and stop
   * @return null where the method has no such factor but 1
   */
  public Volume preview(
      PixelSource source, int channel, int frame, Interval part, double factor, Task task) {
    Restorer restorer = model.restorer(channel);
    long margin =
        model.tileable()
            ? Math.max(restorer.margin(0), restorer.margin(1)) / (model.planes() ? 1 : 2)
            : Math.max(image.width(), image.height());
    // Lines keep their parity, by which a scanner's two directions are told apart.
    Interval padded = Intervals.expand(part, margin, margin + (part.min(1) + margin) % 2, 0);
    Piece piece = new Piece(channel, frame, part, Intervals.intersect(padded, image.interval()));
    Tiles tiles = tiles(piece, source, task);
    tiles = factor == 1 ? tiles : tiles.stronger(factor);
    return tiles == null ? null : restored(tiles, piece, source, task);
  }

  /** The report of a finished run, given what was seen of all its pieces. */
  public Report report(String name, Observations seen) {
    List<Findings> channels = new ArrayList<>();
    for (Findings fitted : model.findings()) {
      int c = channels.size();
      Findings found = seen.clipping(c).addTo(fitted, model.settings().get(Option.OUTPUT_SCALE));
      if (gaps.get(c) != null) {
        found =
            found.with(
                Remark.harm(
                    gaps.get(c),
                    "Unless those places are meant to be empty, copy or export the file again."));
      }
      if (image.omission().isPresent()) {
        found =
            found.with(
                Remark.doubt(
                    image.omission().get(),
                    "If more was recorded, join or copy all of the acquisition's files."));
      }
      channels.add(found);
    }
    return new Report(name, image, model.settings(), channels).with(seen, model::restorer);
  }

  /** Takes a piece's core through every step, and returns the last iterate. */
  Volume walk(Piece piece, PixelSource source, StepWriter writer, Task task) {
    restore(tiles(piece, source, task), piece, source, true, task, writer);
    return writer.fillTo(model.steps());
  }

  private Volume restored(Tiles tiles, Piece piece, PixelSource source, Task task) {
    Volume[] last = new Volume[1];
    restore(tiles, piece, source, false, task, (iterate, step) -> last[0] = iterate);
    return last[0];
  }

  private void restore(
      Tiles tiles,
      Piece piece,
      PixelSource source,
      boolean eachStep,
      Task task,
      ObjIntConsumer<Volume> each) {
    tiles.restore(
        read(piece, source),
        piece.padded,
        eachStep,
        task,
        (iterate, step) -> each.accept(core(iterate, piece), step));
  }

  private Volume uncertainty(Piece piece, PixelSource source, Task task) {
    InputNoise unrestored = model.inputNoise(piece.channel);
    return unrestored != null
        ? unrestored.deviations(read(piece, source), task)
        : tiles(piece, source, task).uncertainty(read(piece, source), piece.padded, task);
  }

  private Volume read(Piece piece, PixelSource source) {
    return new Input(source, model.settings()).read(piece.channel, piece.frame, piece.padded);
  }

  private synchronized Tiles tiles(Piece piece, PixelSource source, Task task) {
    Interval whole = block((int) piece.core.min(2));
    Input input = new Input(source, model.settings());
    Restorer restorer =
        model.restorer(piece.channel).among(new Frames(input, piece.channel, piece.frame, whole));
    if (Intervals.equals(piece.padded, whole)) {
      return Tiles.apart(restorer);
    }
    shared = shared == null ? new Shared[image.channels()] : shared;
    int plane = image.plane(piece.channel, (int) whole.min(2), piece.frame);
    if (shared[piece.channel] == null || shared[piece.channel].plane != plane) {
      shared[piece.channel] =
          new Shared(plane, restorer.forTiles(input.lazy(piece.channel, piece.frame, whole), task));
    }
    return shared[piece.channel].tiles;
  }

  private Tiling tiling(
      int channel, boolean uncertainty, Interval block, long bytes, Device device) {
    Restorer restorer = model.restorer(channel);
    int[] margins = {
      restorer.margin(0), restorer.margin(1), model.planes() ? 0 : restorer.margin(2)
    };
    Predicate<int[]> fitsDevice = size -> device == null || restorer.fits(device, size, block);
    Tiling tiling =
        new Tiling(
            block,
            margins,
            image::chunk,
            size ->
                !model.tileable()
                    || ((double) size[0] * size[1] * size[2] <= Model.LARGEST_BLOCK
                        && bytes(channel, uncertainty, size) <= bytes
                        && fitsDevice.test(size)));
    if (!fitsDevice.test(tiling.tile())) {
      throw new DeviceException("it has too little memory for this image");
    }
    Memory.require(
        bytes(channel, uncertainty, tiling.tile()),
        bytes,
        model.tileable() ? "This run" : Model.untileable(model.settings()));
    return tiling;
  }

  private Interval block(int slice) {
    return model.whole(image, slice);
  }

  /** The bytes that restoring a block of this size, or mapping its uncertainty, holds at once. */
  private double bytes(int channel, boolean uncertainty, int[] size) {
    double pixels = (double) size[0] * size[1] * size[2];
    return Math.max(
            model.bytesPerPixel(channel) * pixels,
            Float.BYTES * model.restorer(channel).floats(size, block(0)))
        + pixels
            * (uncertainty
                ? Float.BYTES * PropagatedNoise.FLOATS_PER_VOXEL
                : wantsStacks() ? STACK_BYTES : 0);
  }

  private boolean wantsUncertainty() {
    return products.contains(Product.UNCERTAINTY);
  }

  private boolean wantsStacks() {
    return products.contains(Product.IMAGE_SCALES) || products.contains(Product.IMAGE_ITERATES);
  }

  private ObjIntConsumer<Volume> stack(PixelSink sink, Piece piece) {
    StepAxis axis = new StepAxis(image, model.steps());
    return sink == null
        ? StepWriter.NONE
        : (picture, step) ->
            axis.sink(sink, step).write(piece.channel, piece.frame, piece.core, scaled(picture));
  }

  private static Volume core(Volume padded, Piece piece) {
    return Intervals.equals(piece.core, piece.padded)
        ? padded
        : padded.crop(Grids.relative(piece.core, piece.padded));
  }

  /** Returns the pixels times the output scale, and leaves the argument as it is. */
  private Volume scaled(Volume pixels) {
    if (model.settings().isDefault(Option.OUTPUT_SCALE)) {
      return pixels;
    }
    Volume scaled = new Volume(pixels);
    scaled.add(model.settings().get(Option.OUTPUT_SCALE), pixels);
    return scaled;
  }

  private static final class Shared {
    /** The first plane of the whole, in ImageJ's order. */
    final int plane;

    final Tiles tiles;

    Shared(int plane, Tiles tiles) {
      this.plane = plane;
      this.tiles = tiles;
    }
  }
}
