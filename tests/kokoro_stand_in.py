"""A folder in Kokoro's layout whose tiny model has the real one's tensors, and hums its F0.

A style's first value is the frames that each token gets, and its second the F0.
"""

import json

import numpy as np

from support import need_module

VOICES = {"af_heart": (2, 200), "am_low": (3, 100)}
TOKENS = "$;:,.!?—… AIOTWYᵊbdfhijklmnpstuvwzɑɐæɔðʤəɛɜɡɪŋθɹʃʧʊʌʒˈˌ"


def write_folder(folder):
    for name in ("onnx", "voices"):
        (folder / name).mkdir(parents=True)
    (folder / "onnx/model.onnx").write_bytes(_model().SerializeToString())
    vocabulary = {token: number for number, token in enumerate(TOKENS)}
    (folder / "tokenizer.json").write_text(json.dumps({"model": {"vocab": vocabulary}}))
    for name, style in VOICES.items():
        styles = np.zeros((510, 256), "<f4")
        styles[:, :2] = style
        styles.tofile(folder / f"voices/{name}.bin")
    return folder


def _model():
    onnx = need_module("onnx")
    need_module("onnxruntime")
    from topline.vocoder.kokoro import network

    nodes, constants = [], []

    def op(kind, *inputs, name=None, **attributes):
        names = []
        for value in inputs:
            if not isinstance(value, str):
                array = np.array(value)
                array = array.astype("f4") if array.dtype.kind == "f" else array
                constants.append(onnx.numpy_helper.from_array(array, f"c{len(constants)}"))
                value = constants[-1].name
            names.append(value)
        name = name or f"t{len(nodes)}"
        nodes.append(onnx.helper.make_node(kind, names, [name], **attributes))
        return name

    def repeated(tensor, times):
        tiled = op("Tile", op("Reshape", tensor, [-1, 1]), [1, times])
        return op("Reshape", tiled, [1, 1, -1])

    # As in the real model, there are 512 positions, and one more is an error.
    positions = op("Gather", np.zeros(512), op("CumSum", op("Pow", "input_ids", 0), 1, exclusive=1))
    frames = op("Gather", "style", [0], axis=1)
    op("Add", positions, frames, name=network._DURATIONS)
    sounds = op("Gather", [0.0] * 10 + [1.0] * (len(TOKENS) - 10), "input_ids")
    op("Reshape", sounds, [1, 1, -1], name=network._PROSODIC_TOKENS)
    op("Reshape", sounds, [1, 1, -1], name=network._PHONETIC_TOKENS)
    op("Identity", network._PROSODIC_TOKENS, name=network._PROSODIC_FRAMES)
    op("Identity", network._PHONETIC_TOKENS, name=network._PHONETIC_FRAMES)
    steps = repeated(network._PROSODIC_FRAMES, 2)
    op("Mul", steps, op("Gather", "style", [1], axis=1), name=network._F0)
    op("Sub", op("Mul", steps, 18.0), 10.0, name=network._ENERGY)
    phase = op("Mul", op("CumSum", repeated(network._F0, 300), 2), 2 * np.pi / 24000)
    others = [repeated(network._PHONETIC_FRAMES, 600), repeated(network._ENERGY, 300), frames]
    unheard = op("Mul", op("Sum", *others), 0.0)
    hum = op("Add", op("Mul", op("Sin", phase), 0.1), unheard)
    op("Reshape", hum, [1, -1], name="waveform")

    def tensor(name, *shape, kind=onnx.TensorProto.FLOAT):
        return onnx.helper.make_tensor_value_info(name, kind, shape or None)

    inputs = [tensor("input_ids", 1, "n", kind=onnx.TensorProto.INT64), tensor("style", 1, 256)]
    cuts = [tensor(node.output[0]) for node in nodes if node.output[0].startswith("/")]
    graph = onnx.helper.make_graph(
        nodes, "stand-in", inputs, [tensor("waveform")], constants, value_info=cuts
    )
    return onnx.helper.make_model(
        graph, ir_version=9, opset_imports=[onnx.helper.make_opsetid("", 20)]
    )
