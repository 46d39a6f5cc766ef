package org.mhdm.internal.pipeline;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.PixelSink;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/** An image's scales under a model, computed when they are asked for. */
public final class Decomposed {
  private final PixelSource source;
  private final Model model;
  private final Plan plan;

  public Decomposed(PixelSource source, Model model) {
    this.source = source;
    this.model = model;
    plan = new Plan(model, source, EnumSet.of(Product.IMAGE_SCALES));
  }

  /** The input's pixels, with the axes that the run saw. */
  public Volume input(int channel, int frame) {
    return new Input(source, model.settings()).read(channel, frame, plan.image().interval());
  }

  /** u_n of one channel and frame, for each of the model's steps. */
  public List<Volume> imageScales(int channel, int frame, Task task) {
    Interval whole = plan.image().interval();
    List<Piece> pieces =
        plan.pieces(
            plan.bytesBeside((double) Float.BYTES * Intervals.numElements(whole) * model.steps()));
    pieces.removeIf(piece -> piece.channel != channel || piece.frame != frame);
    List<Volume> scales = new ArrayList<>();
    for (int step = 0; step < model.steps(); step++) {
      scales.add(new Volume(whole));
    }
    for (Piece piece : pieces) {
      plan.walk(
          piece,
          source,
          new StepWriter(
              (scale, step) -> scales.get(step).paste(piece.core, scale), StepWriter.NONE),
          task);
    }
    return scales;
  }

  /** k_n of one channel, for each of the model's steps. */
  public List<Volume> kernelScales(int channel, Task task) {
    List<Volume> scales = new ArrayList<>();
    StepWriter writer = new StepWriter((scale, step) -> scales.add(scale), StepWriter.NONE);
    model.restorer(channel).kernelIterates(task, writer);
    writer.fillTo(model.steps());
    return scales;
  }

  /** Writes the sum of weight n times u_n, for every channel and frame, to a sink on the heap. */
  public void mix(double[] weights, PixelSink sink, Task task) {
    List<Piece> pieces = plan.pieces(plan.bytesBeside(Memory.bytes(plan.image())));
    for (int i = 0; i < pieces.size(); i++) {
      Piece piece = pieces.get(i);
      Task part = task.part(i / (double) pieces.size(), (i + 1.0) / pieces.size());
      part.report(0, "mixing the scales");
      Volume mix = new Volume(piece.core);
      plan.walk(
          piece,
          source,
          new StepWriter((scale, step) -> mix.add(weights[step], scale), StepWriter.NONE),
          part);
      sink.write(piece.channel, piece.frame, piece.core, mix);
    }
  }
}
