package org.lieavg.support;

import com.google.gson.Gson;
import java.nio.file.Path;

/** A notebook that is open in JupyterLab. */
public final class LabPage {
  private static final String NOTEBOOK = "jupyterapp.shell.currentWidget";

  private final Browser browser;

  /** Opens a notebook of {@link LabServer#jupyterLab}, and waits for its kernel. */
  public LabPage(Browser browser, LabServer server, String name) {
    this.browser = browser;
    browser.visit(server.address("/doc/tree/" + name));
    browser.waitUntil(NOTEBOOK + ".sessionContext.session.kernel.status == 'idle'");
  }

  /** Runs a command such as "notebook:run-all-cells", and waits until it is done. */
  public void command(String id) {
    browser.evaluate("jupyterapp.commands.execute('" + id + "').then(() => true)");
  }

  /** Writes a notebook of one cell. */
  public static Path write(Path file, String code) {
    return Tools.write(
        file,
        """
        {"nbformat": 4, "nbformat_minor": 5,
         "metadata": {"kernelspec": {"name": "lieavg", "display_name": "Java", "language": "java"}},
         "cells": [{"cell_type": "code", "id": "only", "metadata": {}, "outputs": [],
                    "execution_count": null, "source": %s}]}"""
            .formatted(new Gson().toJson(code)));
  }
}
