"""The rules' one record, the notation of rule files, and the engine that applies them."""
