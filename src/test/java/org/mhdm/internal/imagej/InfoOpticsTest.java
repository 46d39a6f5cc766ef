package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.mhdm.internal.image.Optics;
import org.mhdm.model.Modality;

class InfoOpticsTest {
  private static final String INFO =
      String.join(
          "\n",
          "Information|Image|Channel|AcquisitionMode #1 = WideField",
          "Information|Image|Channel|AcquisitionMode #2 = WideField",
          "Information|Image|Channel|EmissionWavelength #1 = 465",
          "Information|Image|Channel|EmissionWavelength #2 = 509",
          "Information|Image|ObjectiveSettings|RefractiveIndex = 1,518",
          "Information|Instrument|Objective|LensNA = 1.4");

  @Test
  void hintsComeFromTheLinesOfBioFormats() {
    Optics optics = InfoOptics.read(INFO, 2);
    assertEquals(Modality.WIDEFIELD, optics.modality());
    assertEquals(1.4, optics.aperture());
    assertEquals(1.518, optics.index());
    assertEquals(509, optics.wavelength(1));
  }

  @Test
  void linesThatDisagreeOrDoNotMatchTheChannelsGiveNoHint() {
    Optics optics = InfoOptics.read(INFO + "\nNumerical Aperture = 0.3\nModality = Brightfield", 1);
    assertEquals(Modality.UNKNOWN, optics.modality());
    assertEquals(Double.NaN, optics.aperture());
    assertEquals(Double.NaN, optics.wavelength(0));
  }
}
