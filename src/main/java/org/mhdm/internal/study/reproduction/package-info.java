/** Repeats the paper's experiments on a folder of sharp images, and reports on them. */
package org.mhdm.internal.study.reproduction;
