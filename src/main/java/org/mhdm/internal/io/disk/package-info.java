/** Small operations on files, and the messages for their failures. */
package org.mhdm.internal.io.disk;
