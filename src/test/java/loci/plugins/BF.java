package loci.plugins;

import ij.IJ;
import ij.ImagePlus;
import ij.io.FileInfo;
import java.io.IOException;
import java.nio.file.Paths;
import loci.plugins.in.ImporterOptions;
import org.mhdm.internal.io.disk.Disk;

/** A stand-in for Bio-Formats: two series, with the OME-XML and the property that it attaches. */
public final class BF {
  public static final String CONTENT = "ZISRAWFILE with two series";

  private BF() {}

  public static ImagePlus[] openImagePlus(ImporterOptions options) throws IOException {
    if (!Disk.read(Paths.get(options.id)).equals(CONTENT)) {
      throw new IOException("Unknown file format");
    }
    if (!(options.order + options.on).equals("XYCZT[all series, quiet, virtual, windowless]")) {
      throw new IOException("The images would be split, cropped or shown");
    }
    ImagePlus[] all = new ImagePlus[2];
    FileInfo file = new FileInfo();
    file.description = "<OME><Instrument><Objective LensNA=\"1.4\"/></Instrument>";
    for (int series = 0; series < all.length; series++) {
      file.description +=
          "<Image><Pixels><Channel EmissionWavelength=\"52" + series + "\"/></Pixels></Image>";
      all[series] = IJ.createImage("series", "16-bit ramp", 32, 32, 1);
      all[series].setProperty("Series", series);
      all[series].setFileInfo(file);
    }
    file.description += "</OME>";
    return all;
  }
}
