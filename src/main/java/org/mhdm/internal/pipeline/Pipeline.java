package org.mhdm.internal.pipeline;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.mhdm.internal.device.DeviceUse;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSink;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.method.Stop;
import org.mhdm.internal.report.Observations;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Method;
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
    Plan plan = new Plan(model, image, products, outputs.needsPictures());
    KernelProducts kernels = new KernelProducts(model, plan.image(), task);
    Map<Product, ImageInfo> infos = infos(plan, kernels, products);
    double held = outputs.inMemory() ? infos.values().stream().mapToDouble(Memory::bytes).sum() : 0;
    long bytes = plan.bytesBeside(held);
    DeviceUse devices = new DeviceUse(deviceFor(model, products), task);
    List<Piece> pieces = devices.attempt(device -> plan.pieces(bytes, device));
    Map<Product, PixelSink> sinks = open(infos, kernels, outputs, task);
    sinks.replaceAll((product, sink) -> sink.lockedBy(sinks));
    PixelSource source = image.locked();
    int count = pieces.size();

    AtomicReference<Observations> seen = new AtomicReference<>(Observations.NONE);
    task.sideBySide(
        count,
        devices.isActive() || task.isSharingMemory() ? 1 : plan.atOnce(pieces, bytes),
        (i, part) -> {
          part.report(0, count == 1 ? "restoring" : "restoring part " + (i + 1) + " of " + count);
          seen.accumulateAndGet(
              devices.restore(part, own -> plan.restore(pieces.get(i), source, sinks, own)),
              Observations::and);
        });
    task.report(1, "done");
    return plan.report(name, seen.get()).with(devices);
  }

  /** Returns the value of option device, or that for the processor where no solver will run. */
  private static String deviceFor(Model model, Set<Product> products) {
    boolean solving =
        model.settings().get(Option.METHOD) == Method.AUTO
            && !products.stream().allMatch(Product::isKernel)
            && model.findings().stream().anyMatch(found -> found.stop() != Stop.NOTHING_TO_RESTORE);
    return solving ? model.settings().get(Option.DEVICE) : DeviceUse.PROCESSOR;
  }

  /** Opens the products and writes the kernel's, and leaves the plan's pieces to others. */
  public static Plan prepare(PixelSource image, Model model, Outputs outputs, Task task) {
    Set<Product> products = Product.of(model.settings());
    Plan plan = new Plan(model, image, products, outputs.needsPictures());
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
