/** Speed and memory as ratios, measured side by side by {@code mvn -Pbenchmarks verify}. */
package org.mhdm.bench;
