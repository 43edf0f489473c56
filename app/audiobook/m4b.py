"""M4B through ffmpeg: each chapter is encoded as it ends, and they are joined without decoding."""

import hashlib
import os
import re
import shutil
import subprocess
import warnings
from collections.abc import Sequence
from pathlib import Path

from topline.audiobook.containers import FRAME_SAMPLES, adts_frames, is_whole_mp4, whole_frames
from topline.core.errors import ToplineError, ToplineWarning
from topline.frontend.documents.prose import Cover

SUFFIX = ".aac"
CHAPTER_GAP_S = 1.5
BITS_PER_SAMPLE = 3
MOST_BITS_PER_S = 96_000

_AAC_RATES_HZ = (8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000)
_JPEG_END = b"\xff\xd9"
_SLACK = 4
"""The samples that resampling may round away."""
_PICTURES = {b"\xff\xd8\xff": "jpeg_pipe", b"\x89PNG": "png_pipe", b"GIF8": "gif"}
_PICTURES |= {b"RIFF": "webp_pipe"}
"""Left to guess, ffmpeg might take a book's cover for a playlist, and open what that lists."""


class M4b:
    """ffmpeg may exit with 0 after a write has failed, so each file is read back."""

    def __init__(self, sample_rate: int) -> None:
        if not (program := shutil.which("ffmpeg")):
            raise ToplineError(
                "an M4B needs ffmpeg, which is not installed or not on the PATH; install it, "
                "or give -o a folder to get a file for each chapter"
            )
        self._program, self._sample_rate = os.path.abspath(program), sample_rate
        self._rate = next((hz for hz in _AAC_RATES_HZ if hz >= sample_rate), _AAC_RATES_HZ[-1])

    def encode(self, samples: Path, part: Path) -> None:
        bits = min(BITS_PER_SAMPLE * self._rate, MOST_BITS_PER_S)
        self._run(
            f"-f s16le -ar {self._sample_rate} -ac 1 -i",
            samples,
            f"-af apad=pad_dur={CHAPTER_GAP_S} -ar {self._rate} -c:a aac -aac_coder fast "
            f"-b:a {bits} -f adts",
            part,
        )
        length_s = samples.stat().st_size / 2 / self._sample_rate + CHAPTER_GAP_S
        # The encoder adds a frame at the start, so even one that is missing shows.
        if whole_frames(part) * FRAME_SAMPLES < length_s * self._rate + FRAME_SAMPLES - _SLACK:
            raise _failure("a chapter was cut short")

    def join(
        self,
        parts: Sequence[tuple[str, Path]],
        output: Path,
        *,
        title: str,
        author: str,
        cover: Cover | None,
        scratch: Path,
    ) -> None:
        """Write the book from each chapter's title and encoded part."""
        facts = {"title": title, "album": title, "artist": author, "album_artist": author}
        facts |= {"genre": "Audiobook", "media_type": "2"}
        lines = [";FFMETADATA1", *(f"{key}={_escaped(v)}" for key, v in facts.items() if v)]
        sound, listing, end = scratch / f"book{SUFFIX}", scratch / "book.txt", 0
        digest = hashlib.sha256()
        with sound.open("wb") as whole:
            for name, part in parts:
                start = end
                for frame in adts_frames(part):
                    digest.update(frame)
                    end += FRAME_SAMPLES
                lines += ["[CHAPTER]", f"TIMEBASE=1/{self._rate}", f"START={start}", f"END={end}"]
                lines.append(f"title={_escaped(name)}")
                with part.open("rb") as file:
                    shutil.copyfileobj(file, whole)
        listing.write_text("\n".join(lines) + "\n", encoding="utf-8", errors="replace", newline="")
        arguments: list[str | Path] = ["-f aac -i", sound, "-f ffmetadata -i", listing]
        if cover and (picture := self._picture(cover, scratch)):
            kind = "png_pipe" if picture.suffix == ".png" else "jpeg_pipe"
            arguments += [f"-f {kind} -i", picture, "-map 2:v -disposition:v attached_pic"]
        arguments.append("-map 0:a -map_metadata 1 -map_chapters 1 -c copy -movflags +faststart")
        self._run(*arguments, "-f ipod -brand", ("M4B ",), output)
        if not is_whole_mp4(output) or digest.hexdigest().encode() not in self._sound_hash(output):
            raise _failure("the book was cut short")

    def _sound_hash(self, book: Path) -> bytes:
        return self._run("-f mp4 -i", book, "-map 0:a -c copy -f hash -hash sha256 -")

    def _picture(self, cover: Cover, scratch: Path) -> Path | None:
        """The cover as JPEG or PNG, which are all that players show, once ffmpeg has read it."""
        kind = next((k for start, k in _PICTURES.items() if cover.data.startswith(start)), None)
        given = scratch / ("given.png" if kind == "png_pipe" else "given.jpg")
        given.write_bytes(cover.data)
        converted = scratch / "cover.jpg"
        try:
            if kind:
                self._run(
                    f"-f {kind} -i", given, "-frames:v 1 -c:v mjpeg -q:v 3 -f mjpeg", converted
                )
            if kind and converted.read_bytes().endswith(_JPEG_END):
                return given if kind in ("png_pipe", "jpeg_pipe") else converted
        except (ToplineError, OSError):
            pass
        message = "the cover is no JPEG, PNG, GIF or WebP picture that can be read; it is left out"
        warnings.warn(message, ToplineWarning, stacklevel=2)
        return None

    def _run(self, *parts: str | Path | tuple[str]) -> bytes:
        """A string is options with spaces between, and a tuple is one value as it stands."""
        command = [self._program, "-nostdin", "-y", "-v", "error"]
        for part in parts:
            if isinstance(part, Path):
                command.append(f"file:{part}")
            else:
                command += part.split() if isinstance(part, str) else part
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
        if done.returncode:
            said = done.stderr.decode(errors="replace").strip().splitlines()
            cause = said[-1][:200] if said else f"exit code {done.returncode}"
            raise _failure(cause)
        return done.stdout


def _escaped(value: str) -> str:
    # ffmpeg takes a backslash at the end for the escape of the line's end, even a doubled one.
    return re.sub(r"([=;#\\])", r"\\\1", " ".join(value.split()).rstrip("\\"))


def _failure(cause: str) -> ToplineError:
    return ToplineError(
        f"ffmpeg failed ({cause}); check the disk's free space, and run the same command again "
        "to go on"
    )
