package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.process.LUT;
import java.awt.Color;
import java.nio.file.Path;
import java.nio.file.Paths;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mhdm.internal.io.disk.FijiFolder;

/** Fiji's own readers open what a batch writes: {@code mvn verify -Dfiji=FOLDER}. */
@EnabledIfSystemProperty(named = "fiji", matches = ".+")
@ExtendWith(InImageJ.class)
class FijiFormatsIT {
  @Test
  void bioFormatsValidatesAndOpensTheOmeTiff() throws Exception {
    Path result = batch("ome-tiff").resolve("restored.ome.tif");
    assertEquals(
        true,
        InsideFiji.script(
            "xml = new loci.formats.tiff.TiffParser('" + result + "').getComment();",
            "schema = ome.xml.model.OME.class.getResource('/released-schema/2016-06/ome.xsd');",
            "text = new Scanner(schema.openStream(), 'UTF-8').useDelimiter('\\\\A').next().replaceAll('<xsd:import[^>]*>', '');",
            "source = javax.xml.transform.stream.StreamSource.class.getConstructor(new Class[] {Reader.class});",
            "javax.xml.validation.SchemaFactory.newInstance('http://www.w3.org/2001/XMLSchema')",
            "  .newSchema(source.newInstance(new Object[] {new StringReader(text)})).newValidator()",
            "  .validate(source.newInstance(new Object[] {new StringReader(xml)})); true;"));
    ImagePlus opened = FijiFiles.open(result, "Composite");
    assertStack(opened);
    assertEquals(0x0000ff, ((CompositeImage) opened).getChannelLut(1).getRGB(255) & 0xffffff);
    String read = opened.getOriginalFileInfo().description;
    assertTrue(read.contains("Name=\"DAPI &lt;\u00b5"), read);
    assertTrue(read.contains("PositionX=\"1200.0\""), read);
  }

  @Test
  @EnabledIf("readsOmeZarr")
  void theN5ImporterOpensTheOmeZarr() throws Exception {
    Path result = batch("ome-zarr").resolve("restored.ome.zarr");
    Object opened =
        InsideFiji.script(
            "importer = new org.janelia.saalfeldlab.n5.ij.N5Importer(); importer.setShow(false);",
            "importer.process('" + result.resolve("0").toUri() + "', false).get(0);");
    assertStack((ImagePlus) opened);
  }

  /** The importer has read it since its version 4, which needs Zstandard's library to start. */
  static boolean readsOmeZarr() {
    String jars = FijiFolder.jars(FijiFolder.home(Paths.get(Desktop.FIJI))).toString();
    return jars.contains("zstd-jni") && jars.contains("n5-universe");
  }

  /** The results of a stack of two channels, three slices and two frames. */
  private static Path batch(String format) throws Exception {
    Path in = Gui.folder();
    Path out = Gui.folder();
    ImageStack stack = new ImageStack(64, 48);
    for (int plane = 0; plane < 12; plane++) {
      stack.addSlice(plane % 2 == 0 ? "DAPI <\u00b5>" : "actin", Pictures.spots(plane, 64, 48));
    }
    ImagePlus plain = new ImagePlus("a", stack);
    plain.setDimensions(2, 3, 2);
    CompositeImage image = new CompositeImage(plain, IJ.COMPOSITE);
    image.setChannelLut(LUT.createLutFromColor(Color.BLUE), 1);
    image.getCalibration().setUnit("micron");
    image.getCalibration().xOrigin = -1200;
    IJ.saveAsTiff(image, in.resolve("a.tif").toString());
    Gui.macro(
        "run('MHDM Batch...', 'input=["
            + in
            + "] output=["
            + out
            + "] format="
            + format
            + " channels=1 slice_by_slice pixel_size=0.1 z_step=0.3 na=1.2 immersion=water wavelength=460 modality=confocal');");
    return out.resolve("a");
  }

  private static void assertStack(ImagePlus opened) {
    assertArrayEquals(new int[] {64, 48, 2, 3, 2}, opened.getDimensions());
    assertEquals(0.1, opened.getCalibration().pixelWidth, 1e-6);
    assertEquals(0.3, opened.getCalibration().pixelDepth, 1e-6);
    assertEquals(
        Pictures.spots(9, 64, 48).getf(30, 20),
        opened.getStack().getProcessor(opened.getStackIndex(2, 2, 2)).getf(30, 20));
  }
}
