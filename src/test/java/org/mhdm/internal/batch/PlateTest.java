package org.mhdm.internal.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mhdm.internal.io.ImageReader;
import org.mhdm.internal.io.Zarrs;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.saved.SavedSettings;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

class PlateTest {
  private static final Settings ZARR =
      Settings.DEFAULTS.withText("method", "paper").withText("format", "ome-zarr");

  @TempDir Path root;
  private final List<String> log = new ArrayList<>();
  private Path plate;
  private Path gathered;

  @BeforeEach
  void writeAPlateWithAWellThatIsMissing() throws IOException {
    plate = root.resolve("screen.ome.zarr");
    gathered = root.resolve("out/all-restored/screen.ome.zarr");
    Zarrs.write(
        plate.resolve(".zattrs"),
        "{'plate': {'rows': [{'name': 'A'}, {'name': 'B'}], 'columns': [{'name': '2'}, {'name': '3'}], 'acquisitions': [{'id': 4}], 'wells': [{'path': 'B/2'}, {'path': 'B/3'}]}}");
    Zarrs.write(
        plate.resolve("B/2/.zattrs"),
        "{'well': {'images': [{'path': '0', 'acquisition': 4}, {'path': '1'}]}}");
    Zarrs.version4(plate.resolve("B/2/0"), "zlib", "/", "C");
    Zarrs.version4(plate.resolve("B/2/1"), "zlib", "/", "C");
    Zarrs.write(plate.resolve("B/2/0/tables/well_ROI_table/.zattrs"), "{'type': 'roi_table'}");
  }

  @Test
  void aPlateIsGatheredAsAPlateWithItsWellsAndTables() throws IOException {
    assertEquals(1, run(ZARR, false).failures());
    assertEquals("[B/2/0, B/2/1]", fields());
    String attributes = Disk.read(gathered.resolve(".zattrs")).replace('"', '\'');
    assertTrue(
        attributes.contains(
            "'wells':[{'path':'B/2','rowIndex':1,'columnIndex':0}],'version':'0.4','name':'screen'"),
        attributes);
    assertTrue(Disk.read(gathered.resolve("B/2/.zattrs")).contains("\"acquisition\":4"));
    assertTrue(Files.exists(gathered.resolve("B/.zgroup")));
    assertTrue(Files.exists(gathered.resolve("B/2/0/tables/well_ROI_table/.zattrs")));
    assertEquals(ZARR, SavedSettings.read(gathered.resolve("B/2/1")));

    Zarrs.write(plate.resolve("B/3/.zattrs"), "{'well': {'images': [{'path': '0'}]}}");
    Zarrs.version4(plate.resolve("B/3/0"), "zlib", "/", "C");
    assertTrue(run(ZARR, false).isComplete(), log.toString());
    assertEquals("[B/2/0, B/2/1, B/3/0]", fields());
  }

  @Test
  void labelsThatWereAddedToAGatheredPlateAreKept() throws IOException {
    run(ZARR, false);
    Path labels = gathered.resolve("B/2/1/labels/.zattrs");
    Zarrs.write(labels, "{}");
    run(ZARR, false);
    assertFalse(log.toString().contains("would be lost"));
    run(ZARR.withText("steps", "2"), true);
    assertTrue(log.toString().contains("labels would be lost"), log.toString());
    assertTrue(Files.exists(labels));
  }

  private String fields() {
    return ImageReader.own().list(gathered).stream()
        .map(field -> field.name)
        .collect(Collectors.toList())
        .toString();
  }

  private Batch run(Settings settings, boolean overwrite) {
    Batch batch =
        new Batch(
            Collections.singletonList(plate),
            settings,
            new BatchOptions(root.resolve("out")).withGather(true).withOverwrite(overwrite),
            log::add);
    batch.run(Progress.NONE);
    batch.gather();
    return batch;
  }
}
