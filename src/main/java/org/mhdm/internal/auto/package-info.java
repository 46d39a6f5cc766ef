/**
 * Method {@code auto}: MHDM with weights learned from the image, and a finishing step.
 *
 * <p>{@link org.mhdm.internal.auto.AutoEstimator} measures the noise, the background and the blur
 * on samples of a channel. The restorer that it returns takes no statistic of a whole block, so
 * tiles and frames are restored alike. A z-stack goes on to {@code StackEstimator}. {@code
 * docs/auto.md} and {@code docs/stacks.md} give the mathematics.
 */
package org.mhdm.internal.auto;
