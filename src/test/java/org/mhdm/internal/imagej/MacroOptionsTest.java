package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Settings;

class MacroOptionsTest {
  @Test
  void aKeyIsNotConfusedWithOneThatEndsInIt() {
    Settings settings =
        MacroOptions.settings(
            MacroOptions.parse(" max_steps=7  steps=3 s=0,5 scales slice_by_slice=false "));
    assertEquals("{scales=true, s=0.5, steps=3, max_steps=7}", settings.toString());
  }

  @Test
  void anyTitleOrPathReadsBackAsWritten() {
    for (String name :
        Arrays.asList(
            "a b.tif",
            "[a] b",
            "a] b c",
            "[",
            "x [1] scales y",
            "it's",
            "'q'",
            "C:\\my data\\µ=1.tif",
            "")) {
      Map<String, String> values = new LinkedHashMap<>();
      values.put("psf", name);
      values.put("phase", name);
      values.put("scales", "true");
      assertEquals(values, MacroOptions.parse(MacroOptions.format(values)));
    }
  }

  @Test
  void aTitleWithAnUnpairedBracketCanBeTypedInBrackets() {
    assertEquals("a] b.tif", MacroOptions.parse("psf=[a] b.tif] scales").get("psf"));
  }

  @Test
  void malformedOptionsAreNamed() {
    for (String options : Arrays.asList("psf=[a b", "psf=a psf=b", "psf=")) {
      assertTrue(
          assertThrows(
                  MhdmException.class, () -> MacroOptions.settings(MacroOptions.parse(options)))
              .getMessage()
              .contains("psf"));
    }
    assertThrows(MhdmException.class, () -> MacroOptions.parse("noise = 3"));
  }
}
