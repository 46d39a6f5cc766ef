package org.mhdm.internal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mhdm.internal.io.Reading.assertRefused;
import static org.mhdm.internal.io.Reading.corners;
import static org.mhdm.internal.io.Reading.cut;
import static org.mhdm.internal.io.Reading.info;
import static org.mhdm.internal.io.TiffBuilder.bytes;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Optics;
import org.mhdm.model.Modality;

class OmeTiffTest {
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void nameTheFile() {
    file = folder.resolve("a.ome.tif");
  }

  @ParameterizedTest
  @CsvSource({"XYCZT,01234567", "XYZCT,02134657", "XYTZC,04261537", "XYCTZ,01452367"})
  void planesFollowTheDimensionOrder(String order, String pages) throws IOException {
    String xml =
        ome(
            "",
            image("DimensionOrder='" + order + "' SizeC='2' SizeZ='2' SizeT='2'", "<TiffData/>"));
    float[] corners =
        corners(new TiffBuilder().flatPages(0, 1, 2, 3, 4, 5, 6, 7).description(xml).write(file));
    for (int plane = 0; plane < 8; plane++) {
      assertEquals(pages.charAt(plane) - '0', corners[plane]);
    }
  }

  @Test
  void sizesTimesAndOpticsAreReadInTheirUnits() throws IOException {
    String xml =
        ome(
            "",
            "<Instrument><Objective ID='a' LensNA='0.3'/><Objective ID='b' LensNA='1.2' Immersion='Water'/></Instrument>"
                + image(
                        "DimensionOrder='XYZCT' SizeT='2' PhysicalSizeX='80' PhysicalSizeXUnit='nm' PhysicalSizeZ='0.2'",
                        "<Channel Name='GFP' Color='16711935' AcquisitionMode='SpinningDiskConfocal' EmissionWavelength='510'/><TiffData/>"
                            + "<Plane TheT='0' DeltaT='1'/><Plane TheT='1' DeltaT='3.5'/>")
                    .replace("<Image>", "<Image><ObjectiveSettings ID='b'/>"));
    ImageInfo info = info(new TiffBuilder().flatPages(1, 2).description(xml).write(file));
    Optics optics = info.optics();
    assertArrayEquals(
        new double[] {0.08, 0.2, 2.5, 1.2, 1.333, 510},
        new double[] {
          info.microns(1),
          info.microns(2),
          info.frameInterval(),
          optics.aperture(),
          optics.index(),
          optics.wavelength(0)
        },
        1e-9);
    assertEquals(Modality.SPINNING_DISK, optics.modality());
    assertEquals(Arrays.asList("GFP", "GFP"), info.labels());
    byte[] lut = info.luts().get(0);
    assertArrayEquals(bytes(0, 255, 0), bytes(lut[255], lut[511], lut[767]));
  }

  @Test
  void aSetIsReadWholeFromAnyMember() throws IOException {
    Path second = writeSet();
    assertArrayEquals(new float[] {1, 2}, corners(file));
    assertArrayEquals(new float[] {1, 2}, corners(second));
  }

  @Test
  void aSetWithACutForeignOrMissingMemberIsRefused() throws IOException {
    Path second = writeSet();
    cut(second, 30);
    assertRefused(file, "b.ome.tif, and the file is truncated");
    new TiffBuilder().flatPages(2).description(ome("other", "")).write(second);
    assertRefused(file, "another set");
    Files.delete(second);
    assertRefused(file, "\"b.ome.tif\" is missing");
  }

  @Test
  void aCompanionFileDescribesTheSet() throws IOException {
    Path second = writeSet();
    Files.write(
        folder.resolve("set.companion.ome"),
        ome("c", twoChannels("b.ome.tif")).getBytes(StandardCharsets.UTF_8));
    new TiffBuilder()
        .flatPages(5)
        .description(ome("b", "<BinaryOnly MetadataFile='set.companion.ome'/>"))
        .write(second);
    assertArrayEquals(new float[] {1, 5}, corners(second));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a"})
  void aRenamedFileStillOpens(String uuid) throws IOException {
    String xml = ome(uuid, image("DimensionOrder='XYZCT'", run(0, "old name.ome.tif", "a")));
    assertArrayEquals(
        new float[] {4}, corners(new TiffBuilder().flatPages(4).description(xml).write(file)));
  }

  @Test
  void aPlaneThatIsMissingBetweenOthersIsRefused() throws IOException {
    String xml =
        ome(
            "",
            image(
                "DimensionOrder='XYZCT' SizeZ='3'",
                "<TiffData IFD='0'/><TiffData IFD='1' FirstZ='2'/>"));
    assertRefused(
        new TiffBuilder().flatPages(1, 2).description(xml).write(file), "2 of its 3 planes");
  }

  @Test
  void severalSeriesInOneFileAreRefused() throws IOException {
    String xml =
        ome(
            "",
            image("DimensionOrder='XYZCT'", "<TiffData IFD='0'/>")
                + image("DimensionOrder='XYZCT'", "<TiffData IFD='1'/>"));
    assertRefused(new TiffBuilder().flatPages(1, 2).description(xml).write(file), "2 images");
  }

  @Test
  void aThumbnailSeriesIsLeftOut() throws IOException {
    String thumbnail = image("DimensionOrder='XYZCT'", "<TiffData IFD='0'/>");
    String full = image("DimensionOrder='XYZCT'", "<TiffData IFD='1'/>").replace("'2'", "'16'");
    new TiffBuilder()
        .flatPages(1)
        .page(16, 16, 8, new byte[256])
        .description(ome("", thumbnail + full))
        .write(file);
    assertEquals(16, info(file).width());
  }

  @Test
  void entitiesAreNeverResolved() throws IOException {
    Path secret = Files.write(folder.resolve("private.txt"), bytes('x'));
    String xml =
        "<!DOCTYPE OME [<!ENTITY e SYSTEM '"
            + secret.toUri()
            + "'>]>"
            + ome("", image("DimensionOrder='XYZCT'", "<TiffData/>&e;"));
    assertRefused(new TiffBuilder().flatPages(1).description(xml).write(file), "DOCTYPE");
  }

  @Test
  void aSetCannotReachOutsideItsFolder() throws IOException {
    writeSet();
    Path inner = Files.createDirectory(folder.resolve("inner")).resolve("a.ome.tif");
    new TiffBuilder().flatPages(1).description(ome("a", twoChannels("../b.ome.tif"))).write(inner);
    assertRefused(inner, "outside its folder");
  }

  @Test
  void anAbsurdNumberOfPlanesIsRefused() throws IOException {
    String xml =
        ome("", image("DimensionOrder='XYZCT' SizeZ='65536' SizeT='65536'", "<TiffData/>"));
    assertRefused(new TiffBuilder().flatPages(1).description(xml).write(file), "absurd");
  }

  /** Writes a channel into each of two files, and returns the second. */
  private Path writeSet() throws IOException {
    String image = twoChannels("b.ome.tif");
    new TiffBuilder().flatPages(1).description(ome("a", image)).write(file);
    return new TiffBuilder()
        .flatPages(2)
        .description(ome("b", image))
        .write(folder.resolve("b.ome.tif"));
  }

  private static String twoChannels(String secondFile) {
    return image(
        "DimensionOrder='XYZCT' SizeC='2'", run(0, "a.ome.tif", "a") + run(1, secondFile, "b"));
  }

  private static String run(int channel, String name, String uuid) {
    return "<TiffData FirstC='"
        + channel
        + "'><UUID FileName='"
        + name
        + "'>"
        + uuid
        + "</UUID></TiffData>";
  }

  private static String image(String attributes, String content) {
    return "<Image><Pixels SizeX='2' SizeY='2' " + attributes + ">" + content + "</Pixels></Image>";
  }

  private static String ome(String uuid, String content) {
    return "<OME UUID=\"" + uuid + "\">" + content + "</OME>";
  }
}
