/**
 * MHDM Explore Scales: a run step by step, a mix of its scales, and the grounds for trusting it.
 */
package org.mhdm.internal.imagej.explore;
