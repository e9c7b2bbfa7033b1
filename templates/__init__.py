"""The bundled problems and the example course."""
