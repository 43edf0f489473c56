"""The command that installs an extra. Topline is on no index, so it names the extra's packages."""

import shlex
import sys
from importlib.util import find_spec

EXTRAS = {
    "dask": ["distributed>=2024.1"],
    "documents": ["pypdf[crypto]>=6.20"],
    "neural": ["huggingface-hub>=0.30", "onnx>=1.17", "onnxruntime>=1.20"],
    "retune": ["pocketsphinx>=5.0.3"],
    "serve": ["starlette>=0.40", "uvicorn>=0.30", "zeroconf>=0.130"],
    "voices": ["pocketsphinx>=5.0.3", "torch>=2.4"],
}
"""As in pyproject.toml, to which a test holds them."""


def install_command(extra: str) -> str:
    """For the environment that is running, which need not be the one on the PATH."""
    python = f'"{sys.executable}"' if sys.platform == "win32" else shlex.quote(sys.executable)
    program = (
        f"{python} -m pip install" if find_spec("pip") else f"uv pip install --python {python}"
    )
    return " ".join([program, *(f'"{package}"' for package in EXTRAS[extra])])
