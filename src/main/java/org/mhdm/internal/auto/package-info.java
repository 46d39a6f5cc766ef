/**
 * Method {@code auto}: MHDM with weights learned from the image, and a finishing step.
 *
 * <p>{@link org.mhdm.internal.auto.AutoEstimator} measures, fits, solves and judges, on samples of
 * a channel. The restorer that it returns takes no statistic of a whole block, so tiles and frames
 * are restored alike. {@code docs/auto.md} and {@code docs/stacks.md} give the mathematics.
 */
package org.mhdm.internal.auto;
