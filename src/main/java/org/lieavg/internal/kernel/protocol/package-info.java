/** Jupyter's messaging protocol, version 5.3: signed JSON over five ZeroMQ sockets. */
@NullMarked
package org.lieavg.internal.kernel.protocol;

import org.jspecify.annotations.NullMarked;
