package org.mhdm.internal.pipeline;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSink;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Option;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

/** Runs a deconvolution on this machine: fit a {@link Model}, then work through a {@link Plan}. */
public final class Pipeline {
  /** The fit's share of the progress bar. */
  public static final double FIT = 0.25;

  private Pipeline() {}

  /** A whole run's task, on the threads that the settings ask for. */
  public static Task task(Settings settings, Progress progress) {
    return new Task(
        settings.isDefault(Option.THREADS) ? 0 : settings.get(Option.THREADS), progress);
  }

  /** Restores an image with a model that is already fitted. */
  public static Report apply(
      String name,
      PixelSource image,
      Model model,
      Set<Product> products,
      Outputs outputs,
      Task task) {
    Plan plan = new Plan(model, image, products);
    KernelProducts kernels = new KernelProducts(model, plan.image(), task);
    Map<Product, ImageInfo> infos = infos(plan, kernels, products);
    double held = outputs.inMemory() ? infos.values().stream().mapToDouble(Memory::bytes).sum() : 0;
    List<Piece> pieces = plan.piecesBeside(held);
    Map<Product, PixelSink> sinks = open(infos, kernels, outputs, task);
    long clipped = 0;
    int count = pieces.size();
    for (int i = 0; i < count; i++) {
      Task part = task.part(i / (double) count, (i + 1.0) / count);
      part.report(0, count == 1 ? "restoring" : "restoring part " + (i + 1) + " of " + count);
      clipped += plan.restore(pieces.get(i), image, sinks, part);
    }
    task.report(1, "done");
    return plan.report(name, clipped);
  }

  /** Opens the products and writes the kernel's, and leaves the plan's pieces to others. */
  public static Plan prepare(PixelSource image, Model model, Outputs outputs, Task task) {
    Set<Product> products = Product.of(model.settings());
    Plan plan = new Plan(model, image, products);
    KernelProducts kernels = new KernelProducts(model, plan.image(), task);
    open(infos(plan, kernels, products), kernels, outputs, task);
    return plan;
  }

  private static Map<Product, ImageInfo> infos(
      Plan plan, KernelProducts kernels, Set<Product> products) {
    Map<Product, ImageInfo> infos = new EnumMap<>(Product.class);
    for (Product product : products) {
      infos.put(product, plan.info(product, product.isKernel() ? kernels.info() : plan.image()));
    }
    return infos;
  }

  /** Opens every product, and writes the kernel's. */
  private static Map<Product, PixelSink> open(
      Map<Product, ImageInfo> infos, KernelProducts kernels, Outputs outputs, Task task) {
    Map<Product, PixelSink> sinks = new EnumMap<>(Product.class);
    infos.forEach((product, info) -> sinks.put(product, outputs.open(product, info)));
    kernels.write(sinks, task);
    return sinks;
  }
}
