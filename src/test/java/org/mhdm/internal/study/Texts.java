package org.mhdm.internal.study;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.mhdm.model.MhdmException;

/** Arguments as a user would type them. */
final class Texts {
  private Texts() {}

  /** From words such as {@code seed=3}. */
  static Arguments of(List<Parameter<?>> parameters, String line) {
    return new Arguments(
        parameters,
        Arrays.stream(line.split(" "))
            .filter(word -> !word.isEmpty())
            .map(word -> word.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
  }

  static void assertRefused(String words, Runnable run) {
    String message = assertThrows(MhdmException.class, run::run).getMessage();
    assertTrue(message.contains(words), message);
  }
}
