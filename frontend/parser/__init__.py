"""The bundled spaCy pipeline, adapters for other pipelines' labels, and repairs of the parse."""
