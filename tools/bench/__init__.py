"""Times whole commands beside one plain WeasyPrint run."""
