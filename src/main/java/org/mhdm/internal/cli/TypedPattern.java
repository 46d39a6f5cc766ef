package org.mhdm.internal.cli;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.mhdm.model.MhdmException;

/**
 * Keeps the value of {@code --pattern} from being taken for files in the current folder. Windows'
 * Java expands its wildcards whether or not it is quoted, and a shell does where it is not.
 */
final class TypedPattern {
  static final String FLAG = "--pattern";

  private TypedPattern() {}

  /**
   * Returns the arguments with the pattern in place of the names that Java put there. Several names
   * that are left in its place are refused.
   *
   * @param typed the arguments before Java expanded any, with spaces between them
   */
  static String[] restore(String[] args, String typed) {
    List<String> all = new ArrayList<>(Arrays.asList(args));
    int value = all.indexOf(FLAG) + 1;
    if (value == 0) {
      return args;
    }
    int start = typed.indexOf(" " + FLAG + " ");
    // Each pass takes one more name for an expansion, until what follows it is what was typed.
    for (int end = value + 1; start >= 0 && isName(args, end - 1); end++) {
      String after =
          all.subList(end, args.length).stream()
              .map(arg -> " " + arg)
              .collect(Collectors.joining());
      int from = start + FLAG.length() + 2;
      String pattern = typed.substring(from, Math.max(from, typed.length() - after.length()));
      if (typed.endsWith(after) && hasWildcard(pattern)) {
        all.subList(value, end).clear();
        all.add(value, pattern);
        return all.toArray(new String[0]);
      }
    }
    if (isName(args, value) && isName(args, value + 1) && new File(args[value + 1]).isFile()) {
      throw new MhdmException(
          "The pattern was replaced by names in the current folder, such as "
              + args[value]
              + ". Write it with = and in quotes, as in \""
              + FLAG
              + "=*.tif\".");
    }
    return args;
  }

  private static boolean hasWildcard(String text) {
    return text.contains("*") || text.contains("?");
  }

  /**
   * Returns whether there is an argument at this place, and it names something in the current
   * folder.
   */
  private static boolean isName(String[] args, int at) {
    return at < args.length
        && !hasWildcard(args[at])
        && new File(args[at]).getParent() == null
        && new File(args[at]).exists();
  }
}
