package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.stream.Collectors;
import loci.plugins.BF;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mhdm.internal.batch.Batch;
import org.mhdm.internal.batch.BatchOptions;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

/** Against the stand-in in {@code loci.plugins}. */
class BioFormatsTest {
  @Test
  void eachSeriesOfAVendorsFileIsRestoredWithItsOwnOptics(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("wells.czi");
    Disk.write(file, BF.CONTENT);
    try (PixelSource second = new BioFormats().read(file, 2)) {
      assertEquals(521, second.info().optics().wavelength(0), 1e-9);
      assertEquals(1.4, second.info().optics().aperture());
    }
    Disk.write(folder.resolve("cut.nd2"), "");
    Batch batch =
        new Batch(
            Collections.singletonList(folder),
            Settings.DEFAULTS,
            new BatchOptions(folder.resolve("out")).withReader(new BioFormats()),
            line -> {});
    batch.run(Progress.NONE);
    assertEquals(
        "[wells-series-1, wells-series-2, ]",
        batch.summarise().rows().stream()
            .map(row -> row.get("result"))
            .collect(Collectors.toList())
            .toString());
    assertEquals(1, batch.failures());
  }
}
