package org.mhdm.model;

/** A run that cannot be done. The message names the cause and is fit to show to a user. */
public class MhdmException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public MhdmException(String message) {
    super(message);
  }

  public MhdmException(String message, Throwable cause) {
    super(message, cause);
  }
}
