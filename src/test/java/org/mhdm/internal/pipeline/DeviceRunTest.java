package org.mhdm.internal.pipeline;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mhdm.Hardware;
import org.mhdm.Scenes;
import org.mhdm.Stacks;
import org.mhdm.internal.device.DeviceUse;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.PixelSink;
import org.mhdm.internal.opencl.Device;
import org.mhdm.internal.opencl.DeviceArrays;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.Option;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

/** Whole runs with option device. */
class DeviceRunTest {
  private static final int MEGABYTE = 1 << 20;

  @ParameterizedTest
  @CsvSource({
    "400,300,1,100,false",
    "400,300,1,5,true",
    "200,48,16,100,false",
    "330,48,16,30,true"
  })
  void planesAndHazyStacksAreWithinOnePercentOfJavasResult(
      int width, int height, int slices, int megabytes, boolean tiled) {
    Device device = device(megabytes);
    MemoryImage image =
        slices > 1
            ? Stacks.of(1, Stacks.WIDEFIELD, 3000, width, height, slices).image(Stacks.STEP)
            : Scenes.hyperstack(new ImageInfo(width, height, 1, 1, 1));
    Model model = fit(image, Settings.DEFAULTS);
    Plan plan = new Plan(model, image, EnumSet.of(Product.RESTORED));
    List<Piece> pieces = plan.pieces(Long.MAX_VALUE, device);
    assertEquals(tiled, pieces.size() > 1);
    MemoryImage expected = new MemoryImage(image.info());
    for (Piece piece : pieces) {
      plan.restore(
          piece, image, Collections.singletonMap(Product.RESTORED, expected), Task.silent());
    }
    MemoryImage found = new MemoryImage(image.info());
    Report report = apply(image, model, found, Task.silent().on(device));
    assertEquals(device.name(), report.device());
    assertEquals(0, Scenes.difference(pixels(expected, 0), pixels(found, 0)), 0.01);
    assertEquals(0, device.allocated());
  }

  @Test
  void theProcessorGoesOnAfterAFailureInMidRun() {
    Device device = device(4);
    MemoryImage film = Scenes.hyperstack(new ImageInfo(96, 80, 1, 1, 3));
    Model model = fit(film, Settings.DEFAULTS);
    MemoryImage expected = new MemoryImage(film.info());
    apply(film, model, expected, Task.silent());
    MemoryImage found = new MemoryImage(film.info());
    try (DeviceArrays otherProgram = new DeviceArrays(device)) {
      PixelSink fillingTheDevice =
          (channel, frame, interval, values) -> {
            found.write(channel, frame, interval, values);
            if (frame == 0) {
              otherProgram.allocate((device.memory() - 100_000) / Float.BYTES);
            }
          };
      Report report = apply(film, model, fillingTheDevice, Task.silent().on(device));
      assertSays(report, "restored only a part of the image: the device ran out of memory");
    }
    assertEquals(0, Scenes.difference(pixels(expected, 0), pixels(found, 0)), 0.01);
    assertArrayEquals(pixels(expected, 1), pixels(found, 1));
    assertArrayEquals(pixels(expected, 2), pixels(found, 2));
    assertEquals(0, device.allocated());
  }

  @Test
  void aDeviceThatHoldsNoTileIsNotUsed() {
    assertRestoredByTheProcessor(
        Settings.DEFAULTS, Task.silent().on(device(0)), "too little memory");
  }

  @Test
  void aPeriodicImageOfAPrimeLengthIsRestoredByTheProcessor() {
    Settings periodic = Settings.DEFAULTS.with(Option.BOUNDARY, Boundary.PERIODIC);
    assertRestoredByTheProcessor(periodic, Hardware.OPENCL.task(), "and not 211");
  }

  /** This holds with and without a driver. */
  @Test
  void aDeviceThatIsNotThereIsNotUsed() {
    Settings missing = Settings.DEFAULTS.with(Option.DEVICE, DeviceUse.choice(99));
    assertRestoredByTheProcessor(missing, Task.silent(), "OpenCL was not used: ");
  }

  @Test
  void cancellingEndsAStepAndReleasesTheDevicesMemory() {
    Device device = device(100);
    MemoryImage image = Scenes.hyperstack(new ImageInfo(96, 80, 1, 1, 1));
    Model model = fit(image, Settings.DEFAULTS);
    Progress cancelledInAStep =
        new Progress() {
          @Override
          public void update(double fraction, String activity) {}

          @Override
          public boolean isCancelled() {
            return device.allocated() > 0;
          }
        };
    Task task = new Task(1, cancelledInAStep).on(device);
    assertThrows(
        CancellationException.class,
        () -> apply(image, model, new MemoryImage(image.info()), task));
    assertEquals(0, device.allocated());
  }

  private static void assertRestoredByTheProcessor(Settings settings, Task task, String reason) {
    MemoryImage image = Scenes.hyperstack(new ImageInfo(211, 160, 1, 1, 1));
    MemoryImage expected = new MemoryImage(image.info());
    apply(image, fit(image, settings.with(Option.DEVICE, null)), expected, Task.silent());
    MemoryImage found = new MemoryImage(image.info());
    Report report = apply(image, fit(image, settings), found, task);
    assertEquals(DeviceUse.PROCESSOR, report.device());
    assertSays(report, reason);
    assertArrayEquals(pixels(expected, 0), pixels(found, 0));
  }

  private static void assertSays(Report report, String text) {
    assertTrue(report.summary().toString().contains(text), report.summary().toString());
  }

  private static Device device(int megabytes) {
    return Hardware.OPENCL.task().device().limitedTo((long) megabytes * MEGABYTE);
  }

  private static Model fit(MemoryImage image, Settings settings) {
    return Model.fit(Collections.singletonList(image), settings, Task.silent());
  }

  private static Report apply(MemoryImage image, Model model, PixelSink sink, Task task) {
    return Pipeline.apply(
        "image", image, model, EnumSet.of(Product.RESTORED), (product, info) -> sink, task);
  }

  private static float[] pixels(MemoryImage image, int frame) {
    return image.volume(0, frame).values();
  }
}
