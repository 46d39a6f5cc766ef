/** Builds HTML pages with pictures and charts, each as one file that needs no network. */
package org.mhdm.internal.html;
