package org.mhdm.internal.batch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mhdm.Runs;
import org.mhdm.Scenes;
import org.mhdm.internal.image.ChannelColours;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.io.ImageFiles;
import org.mhdm.internal.io.Zarrs;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.io.zarr.ZarrWriter;
import org.mhdm.internal.pipeline.MemoryOutputs;
import org.mhdm.internal.pipeline.Outputs;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.saved.SavedSettings;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Verdict;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

class FormatsTest {
  private static final List<String> NAMES = Arrays.asList("DAPI", "GFP <&> \"\u00b5\ud83d\udd2c\"");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "ome-tiff,restored.ome.tif,float",
    "ome-zarr,restored.ome.zarr,float",
    "ome-zarr,restored.ome.zarr,input"
  })
  void eachFormatHoldsTheSameImageAndResumesGathersAndGivesItsSettings(
      String format, String name, String type) throws IOException {
    ImageInfo info =
        new ImageInfo(61, 45, 3, 2, 2)
            .withType(PixelType.UINT16)
            .withCalibration(100, 100, 300, "nm")
            .withFrameInterval(2, "min")
            .withLuts(Arrays.asList(ChannelColours.lut(0x0000ff), ChannelColours.lut(0xff8000)))
            .withChannelNames(NAMES);
    MemoryImage pixels = Scenes.hyperstack(info);
    Scenes.save(pixels, folder.resolve("in/cells.tif"));
    Settings plain =
        Settings.DEFAULTS
            .withText("slice_by_slice", "true")
            .withText("psf_sigma", "1.5")
            .withText("output_type", type);
    Settings settings = plain.withText("format", format);
    run(plain, "plain", false);
    run(settings, "out", false);
    Path result = folder.resolve("out/cells").resolve(name);
    Path gathered = folder.resolve("out/all-restored").resolve(name.replace("restored", "cells"));
    assertEquals(
        "[.stamp, psf.tif, report.html, residual.csv, residual.png, "
            + name
            + ", run.json, thumbnail.png]",
        Disk.list(result.getParent()).stream()
            .map(Path::getFileName)
            .collect(Collectors.toList())
            .toString());
    try (PixelSource expected = ImageFiles.open(folder.resolve("plain/cells/restored.tif"));
        PixelSource found = ImageFiles.open(gathered)) {
      for (int i = 0; i < 4; i++) {
        assertArrayEquals(
            expected.read(i % 2, i / 2, info.interval()).values(),
            found.read(i % 2, i / 2, info.interval()).values());
      }
      assertEquals(expected.info().type(), found.info().type());
      assertEquals(0.3, found.info().microns(2), 1e-9);
      assertEquals(0.1, found.info().microns(0), 1e-6);
      assertEquals(120, found.info().frameInterval());
      assertEquals(NAMES.get(1), found.info().channelName(1));
      assertEquals(0xff8000, ChannelColours.of(found.info(), 1));
    }
    assertEquals(settings, SavedSettings.read(result));
    assertTrue(run(settings, "out", false).toString().contains("Done already"));
    run(settings.withText("strength", "2"), "out", true);
    assertEquals(2, SavedSettings.read(gathered).get(Option.STRENGTH));
  }

  @Test
  void eachLevelOfThePyramidIsTheMeanOfTheFinerOne() throws IOException {
    Volume ramp = new Volume(1101, 600);
    for (int i = 0; i < ramp.values().length; i++) {
      ramp.values()[i] = i % 1101 + 2000 * (i / 1101);
    }
    MemoryImage image = MemoryImage.of(ramp);
    new ZarrWriter(folder, image.info(), image).write("ramp", "{\"unit\": \"\u00b5m\"}");
    String attributes = Disk.read(folder.resolve(".zattrs"));
    assertTrue(attributes.chars().allMatch(code -> code < 128));
    assertTrue(attributes.contains("\"translation\":[0.0,0.0,0.0,3.5,3.5]"), attributes);
    Disk.write(folder.resolve(".zattrs"), attributes.replace("\"path\":\"0\"", "\"path\":\"3\""));
    try (PixelSource coarsest = ImageFiles.open(folder)) {
      assertEquals(Intervals.createMinSize(0, 0, 0, 138, 75, 1), coarsest.info().interval());
      float[] values = coarsest.read(0, 0, coarsest.info().interval()).values();
      assertEquals(8 * 130 + 3.5 + 2000 * (8 * 70 + 3.5), values[70 * 138 + 130], 0.2);
    }
  }

  @Test
  void aChangedChunkIsNotTakenForDone() throws IOException {
    Path image = Zarrs.version4(folder.resolve("in/a.zarr"), "none", "/", "C");
    run(Settings.DEFAULTS, "out", false);
    assertTrue(
        image.resolve("0/0/0/0/1").toFile().setLastModified(System.currentTimeMillis() + 60_000));
    assertTrue(run(Settings.DEFAULTS, "out", false).toString().contains("another input"));
  }

  @Test
  void onlyTheChosenChannelsAreRestored() {
    MemoryImage image = Scenes.hyperstack(new ImageInfo(96, 80, 1, 3, 1));
    Map<Product, MemoryImage> results = new EnumMap<>(Product.class);
    Outputs outputs =
        (product, info) -> results.computeIfAbsent(product, key -> new MemoryImage(info));
    for (String method : Arrays.asList("paper", "auto")) {
      results.clear();
      Settings settings =
          Settings.DEFAULTS
              .withText("channels", "3, 1")
              .withText("wavelength", "460/600")
              .withText("scales", "yes")
              .withText("method", method);
      Report report = Runs.run("", image, settings, outputs, Task.silent());
      for (int c = 0; c < 3; c++) {
        assertEquals(
            c == 1,
            Arrays.equals(
                image.volume(c, 0).values(), results.get(Product.RESTORED).volume(c, 0).values()));
      }
      assertEquals(600, report.image().optics().wavelength(2));
      assertEquals(Verdict.UNCHANGED, report.channels().get(1).verdict());
      assertTrue(report.warnings().stream().noneMatch(warning -> warning.startsWith("Channel 2")));
      assertTrue(report.notes().toString().contains("Channel 2: It was copied"));
    }
    Settings beyond = Settings.DEFAULTS.withText("channels", "2-4");
    assertTrue(
        assertThrows(MhdmException.class, () -> Runs.run("", image, beyond, outputs, Task.silent()))
            .getMessage()
            .contains("names channel 4"));
  }

  @Test
  void nanometresThatWereTypedAsMicrometresAreDoubted() {
    MemoryImage image = Scenes.hyperstack(new ImageInfo(96, 80, 1, 1, 1));
    for (String size : Arrays.asList("65", "65 nm")) {
      Report report =
          Runs.run(
              "",
              image,
              Settings.DEFAULTS.withText("pixel_size", size),
              (product, info) -> new MemoryImage(info),
              Task.silent());
      assertEquals(
          size.equals("65"),
          report.channels().get(0).warnings().toString().contains("If nanometres were meant"));
    }
  }

  @ParameterizedTest
  @CsvSource({"imagej,.tif", "ome-tiff,.ome.tif", "ome-zarr,.ome.zarr"})
  void theUncertaintyIsAFloatImageInEachFormatAndCountsInTheStamp(String format, String extension)
      throws IOException {
    ImageInfo info =
        new ImageInfo(61, 45, 1, 2, 2)
            .withType(PixelType.UINT16)
            .withCalibration(0.1, 0.1, 1, "µm");
    MemoryImage pixels = Scenes.hyperstack(info);
    Scenes.save(pixels, folder.resolve("in/cells.tif"));
    Settings plain =
        Settings.DEFAULTS
            .withText("psf_sigma", "1.5")
            .withText("output_type", "input")
            .withText("format", format);
    Settings mapped = plain.with(Option.UNCERTAINTY, true);
    Path file = folder.resolve("out/cells/uncertainty" + extension);
    run(plain, "out", false);
    assertTrue(run(mapped, "out", false).toString().contains("other settings"));
    run(mapped, "out", true);
    MemoryOutputs expected = new MemoryOutputs();
    Runs.run("", pixels, mapped, expected, Task.silent());
    try (PixelSource map = ImageFiles.open(file)) {
      assertEquals(PixelType.FLOAT, map.info().type());
      assertEquals(0.1, map.info().microns(0), 1e-6);
      for (int i = 0; i < 4; i++) {
        assertArrayEquals(
            expected.get(Product.UNCERTAINTY).volume(i % 2, i / 2).values(),
            map.read(i % 2, i / 2, info.interval()).values());
      }
    }
    assertEquals(mapped, SavedSettings.read(file.resolveSibling("run.json")));
    assertTrue(run(mapped, "out", false).toString().contains("Done already"));
    run(plain, "out", true);
    assertFalse(Files.exists(file));
  }

  private List<String> run(Settings settings, String output, boolean overwrite) {
    List<String> log = new ArrayList<>();
    Batch batch =
        new Batch(
            Collections.singletonList(folder.resolve("in")),
            settings,
            new BatchOptions(folder.resolve(output)).withGather(true).withOverwrite(overwrite),
            log::add);
    batch.run(Progress.NONE);
    batch.gather();
    return log;
  }
}
