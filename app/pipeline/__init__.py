"""`Pipeline`: a choice of methods and voice, and the stages that it runs."""

from topline.pipeline.stages import Pipeline

__all__ = ["Pipeline"]
